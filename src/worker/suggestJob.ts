import type { Linker } from '../link/linker';
import { blocksAfter, previewOverrides, type PendingOverride } from '../link/previewOverrides';
import { markupOfFile } from '../model/document';
import { tryEmbeddings } from '../workspace/vocabulary/embeddings';
import type { JobContext } from '../util/jobContext';
import type { LinkerSettings } from '../workspace/config/linkerSettings';
import { teachShared, type SharedLearnt } from './sharedLearning';
import { packSuggestions, type PackedSuggestions } from '../annotations/suggestions';
import { loadVocabulary } from '../workspace/vocabulary/vocabulary';

/** A text of the editor, or a part of one. */
export interface TextToLink {
  path: string;
  text: string;
  overrides: PendingOverride[];
}

export interface Found {
  suggestions: PackedSuggestions;
  /** A sentence for each step that failed. The others have still run. */
  failures: string[];
}

export async function suggestPacked(
  compiled: Linker,
  { path, text, overrides, fetchesEmbeddings }: TextToLink & { fetchesEmbeddings: boolean },
): Promise<Found> {
  const document = { text, markup: markupOfFile(path), sections: [] };
  const { knowledgeBase } = compiled.resources;
  const linker = compiled.with({ blocks: blocksAfter(overrides, knowledgeBase) });
  const failures: string[] = [];
  const options = { onFailure: (message: string) => failures.push(message) };
  const found = fetchesEmbeddings
    ? await linker.suggestWithEmbeddings(document, options)
    : linker.suggest(document, options);
  const shown = previewOverrides(found, document, overrides, knowledgeBase);
  return { suggestions: packSuggestions(shown), failures };
}

/** The job that links a text that is so long that it would hold up the editor's own linker. */
export async function suggestInText(
  { settings, learnt, ...text }: TextToLink & { settings: LinkerSettings; learnt: SharedLearnt },
  context: JobContext,
): Promise<Found> {
  // The editor tells of a faulty vocabulary.
  const vocabulary = await loadVocabulary(settings, { ...context, report: () => undefined });
  const notices: string[] = [];
  const taught = teachShared(vocabulary.linker, learnt);
  const linker = tryEmbeddings(taught, settings, (message) => notices.push(message));
  const found = await suggestPacked(linker, { ...text, fetchesEmbeddings: true });
  return { ...found, failures: [...notices, ...found.failures] };
}
