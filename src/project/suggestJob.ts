import type { Override } from '../kb/curation/curation';
import type { Linker } from '../link/linker';
import { previewOverrides } from '../link/previewOverrides';
import { markupOfFile } from '../model/document';
import type { JobContext } from './jobContext';
import { withEmbeddingsInJob } from './learningTrust';
import { teachShared, type SharedLearnt } from './sharedLearning';
import { packSuggestions, type PackedSuggestions } from './suggestions';
import { loadVocabulary, type VocabularySettings } from './vocabulary';

/** A text of the editor, or a part of one. */
export interface TextToLink {
  path: string;
  text: string;
  /** Those that the editor's vocabulary does not have yet. */
  overrides: Override[];
}

export interface Found {
  suggestions: PackedSuggestions;
  /** A sentence for each step that failed. The others have still run. */
  failures: string[];
}

export async function suggestPacked(
  linker: Linker,
  { path, text, overrides, fetchesEmbeddings }: TextToLink & { fetchesEmbeddings: boolean },
): Promise<Found> {
  const document = { text, markup: markupOfFile(path), sections: [] };
  if (fetchesEmbeddings) {
    await linker.prepare(document);
  }
  const failures: string[] = [];
  const found = linker.suggest(document, { onFailure: (message) => failures.push(message) });
  const shown = previewOverrides(found, text, overrides, linker.resources.knowledgeBase);
  return { suggestions: packSuggestions(shown), failures };
}

/** The job that links a text that is so long that it would hold up the editor's own linker. */
export async function suggestInText(
  {
    settings,
    learnt,
    ...text
  }: TextToLink & { settings: VocabularySettings; learnt: SharedLearnt },
  context: JobContext,
): Promise<Found> {
  // The editor tells of a faulty vocabulary, and of an endpoint that fails.
  const vocabulary = await loadVocabulary(settings, { ...context, report: () => undefined });
  const linker = withEmbeddingsInJob(teachShared(vocabulary.linker, learnt), () => undefined);
  return suggestPacked(linker, { ...text, fetchesEmbeddings: true });
}
