import { dirname } from 'node:path';
import { detectFormat } from '../../formats/registry';
import { canonicalIds } from '../../kb/idRules';
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { markupOfFile } from '../../model/document';
import { linkedIds, type Link, type Mention } from '../../model/mention';
import { LineIndex } from '../../text/offsets';
import { fileError } from '../../util/problems';
import { extent, spansKey } from '../../text/span';
import { AnnotatedFile } from '../../annotations/annotatedFile';
import { readConfig } from '../config/config';
import { isWithin } from '../../io/files';
import type { JobContext } from '../../util/jobContext';
import { asInEditor } from '../learning/learning';
import { readTextDocument } from '../../annotations/textDocument';
import { openText } from '../corpus/textEncoding';
import { faultsOf, summarize, type Faults, type TextRange, type TextSummary } from './textSummary';
import { loadVocabulary } from '../vocabulary/vocabulary';
import { addSuggestions, textPaths, type EditedText } from './workspaceTexts';
import { SidecarSync } from '../../annotations/sidecarSync';

/** As much of a text's start as `Input` looks at. */
const HEAD_LENGTH = 64 * 1024;

/** A text with the mentions that its editor would show. */
export interface AnnotatedText {
  path: string;
  text: string;
  mentions: Mention[];
  faults?: Faults;
}

interface StoredText {
  text: string;
  stored: Mention[];
  faults?: Faults;
}

export interface IndexRequest {
  configPath: string;
  /** These stand in for their files. */
  edited: (EditedText & StoredText)[];
  /** Only these files, and the files in these folders. */
  within?: string[];
  /** These are not read, and come out as empty texts. The editor sums them up itself. */
  known?: string[];
}

/** A corpus in PubTator format is often a .txt, but is no text to annotate. */
export function isCorpusFile(text: string): boolean {
  const head = text.slice(0, HEAD_LENGTH);
  return head.trim() !== '' && detectFormat(head) !== undefined;
}

/** The progress and the decisions of each text of a project. */
export async function indexTexts(
  request: IndexRequest,
  context: JobContext,
): Promise<TextSummary[]> {
  const { texts } = await openProject(request, context);
  const summaries: TextSummary[] = [];
  for await (const { path, text, mentions, faults } of texts) {
    summaries.push({ ...summarize(path, text, mentions), ...faults });
  }
  return summaries;
}

/** The mentions that share a concept, or the NIL cluster, with a link. */
export async function findReferences(
  request: IndexRequest & { link: Link },
  context: JobContext,
): Promise<TextRange[]> {
  const { texts, knowledgeBase } = await openProject(request, context);
  const isWanted = sharesMeaningWith(request.link, knowledgeBase);
  const found: TextRange[][] = [];
  for await (const { path, text, mentions } of texts) {
    const wanted = mentions.filter(isWanted);
    found.push(wanted.map(rangeFinder(path, text)));
  }
  return found.flat();
}

function sharesMeaningWith(wanted: Link, knowledgeBase: KnowledgeBase) {
  if (wanted.kind === 'nil') {
    const { cluster } = wanted;
    return ({ link }: Mention) =>
      cluster !== undefined && link?.kind === 'nil' && link.cluster === cluster;
  }
  const ids = canonicalIds(wanted.ids, { knowledgeBase });
  return (mention: Mention) =>
    canonicalIds(linkedIds(mention), { knowledgeBase }).some((id) => ids.includes(id));
}

function rangeFinder(path: string, text: string): (mention: Mention) => TextRange {
  let lines: LineIndex | undefined;
  return ({ spans }) => {
    const { start, end } = extent(spans);
    lines ??= new LineIndex(text);
    return { path, start: lines.positionAt(start), end: lines.positionAt(end) };
  };
}

async function openProject(
  { configPath, edited, within, known = [] }: IndexRequest,
  context: JobContext,
) {
  // The editor has loaded the same project, and shows its problems already.
  const quiet: JobContext = { report: () => undefined, progress: () => undefined };
  const config = await readConfig(configPath, quiet.report);
  const { linker: untrained, knowledgeBase } = await loadVocabulary(config.vocabulary, quiet);
  const linker = await asInEditor(untrained, config.vocabulary);
  const inEditors = new Map(edited.map((text) => [text.path, text]));
  const places = within && new Set(within);
  const all = await textPaths(dirname(configPath), config, [...inEditors.keys()]);
  const paths = all.filter((path) => !places || isWithin(path, places));

  async function* texts(): AsyncGenerator<AnnotatedText> {
    for (const [index, path] of paths.entries()) {
      context.progress('Reading texts', index / paths.length);
      const found: StoredText | undefined = known.includes(path)
        ? { text: '', stored: [] }
        : (inEditors.get(path) ?? (await readText(path)));
      if (found && !isCorpusFile(found.text)) {
        const { text, stored, faults } = found;
        const markup = markupOfFile(path);
        const document = { id: path, text, markup, sections: [], mentions: stored };
        const { mentions } = await addSuggestions(document, linker, context);
        yield { path, text, mentions, faults };
      }
    }
  }
  return { texts: texts(), knowledgeBase };
}

/** Nothing for a corpus file, which is not read to its end. A text that cannot be read is empty, and says why. */
async function readText(path: string): Promise<StoredText | undefined> {
  let hasProblems = false;
  const options = { report: () => (hasProblems = true) };
  try {
    const input = await openText(path, options);
    if (isCorpusFile(input.head)) {
      await input.close();
      return undefined;
    }
    const { text = '', mentions: stored } = await readTextDocument(input, path, options);
    const sharesSpans = new Set(stored.map(({ spans }) => spansKey(spans))).size < stored.length;
    const faults = [hasProblems, sharesSpans].includes(true)
      ? await readFaults(path, text)
      : undefined;
    return { text, stored, faults };
  } catch (error) {
    const faults = { doubts: [], problems: [fileError(path, error).problem] };
    return { text: '', stored: [], faults };
  }
}

/** It reads the sidecar again as an editor would, which is too slow to do for every text. */
async function readFaults(path: string, text: string): Promise<Faults> {
  const file = new AnnotatedFile(path, text);
  const sidecar = new SidecarSync(file);
  await sidecar.reload();
  return faultsOf(file, sidecar.problems);
}
