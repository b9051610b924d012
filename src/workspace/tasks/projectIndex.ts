// The jobs that read a project's texts: for the side bar, Find All References and Review by Word.
import { dirname } from 'node:path';
import { AnnotatedFile } from '../../annotations/annotatedFile';
import { SidecarSync } from '../../annotations/sidecarSync';
import { readTextDocument } from '../../annotations/textDocument';
import { detectFormat } from '../../formats/registry';
import { isWithin } from '../../io/files';
import { canonicalIds } from '../../kb/idRules';
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { identicalMentions } from '../../link/identicalMentions';
import { isFinished, markupOfFile } from '../../model/document';
import { compareMentions, linkedIds, type Link, type Mention } from '../../model/mention';
import { LineIndex } from '../../text/offsets';
import { runningTextOf } from '../../text/runningText';
import { extent, spansKey } from '../../text/span';
import { wordsOf } from '../../text/words';
import { QUIET, type JobContext } from '../../util/jobContext';
import { fileError } from '../../util/problems';
import { readConfig } from '../config/config';
import { openText } from '../corpus/textEncoding';
import { asInEditor } from '../learning/learning';
import { loadVocabulary } from '../vocabulary/vocabulary';
import { OpenWords, type OpenWord } from './openWords';
import { summarize, summarizeFile, type TextRange, type TextSummary } from './textSummary';
import { addSuggestions, textPaths, type EditedText } from './workspaceTexts';

/** As much of a text's start as `Input` looks at. */
const HEAD_LENGTH = 64 * 1024;

/** A corpus in PubTator format is often a .txt, but is no text to annotate. */
export function isCorpusFile(text: string): boolean {
  const head = text.slice(0, HEAD_LENGTH);
  return head.trim() !== '' && detectFormat(head) !== undefined;
}

/** A project as one of its users has it. */
export interface ProjectRequest {
  configPath: string;
  /** As for `readConfig`. */
  annotator?: string;
}

/** Summarises the sidecars of the texts at or below some paths. It loads no knowledge base. */
export async function indexTexts(
  request: ProjectRequest & { within: string[] },
): Promise<TextSummary[]> {
  const config = await readConfig(request.configPath, QUIET.report, request.annotator);
  const within = new Set(request.within);
  const summaries: TextSummary[] = [];
  for (const path of await textPaths(dirname(request.configPath), config)) {
    const summary = isWithin(path, within) && (await summarizeFromDisk(path));
    if (summary) {
      summaries.push(summary);
    }
  }
  return summaries;
}

/** Returns, for each of the texts, how many mentions its editor would show, suggestions included. */
export async function countMentions(
  request: ProjectRequest & { paths: string[] },
): Promise<[path: string, total: number][]> {
  const { shownIn } = await loadProject(request);
  const totals: [string, number][] = [];
  for (const path of request.paths) {
    const found = await readText(path).catch(() => undefined);
    totals.push([path, found ? (await shownIn(found)).length : 0]);
  }
  return totals;
}

/** Finds the mentions that share a concept, or the NIL cluster, with a link. */
export async function findReferences(
  { configPath, annotator, edited, link }: ProjectRequest & { edited: EditedText[]; link: Link },
  context: JobContext,
): Promise<TextRange[]> {
  const { config, knowledgeBase, shownIn } = await loadProject({ configPath, annotator });
  const isWanted = sharesMeaningWith(link, knowledgeBase);
  const inEditors = new Map(edited.map((text) => [text.path, text]));
  const paths = await textPaths(dirname(configPath), config, [...inEditors.keys()]);
  const ranges: TextRange[] = [];
  for (const [index, path] of paths.entries()) {
    context.progress('Reading texts', index / paths.length);
    const found = inEditors.get(path) ?? (await readText(path).catch(() => undefined));
    if (found && !isCorpusFile(found.text)) {
      const lines = new LineIndex(found.text);
      for (const { spans } of (await shownIn(found)).filter(isWanted)) {
        const { start, end } = extent(spans);
        ranges.push({ path, start: lines.positionAt(start), end: lines.positionAt(end) });
      }
    }
  }
  return ranges;
}

export interface WordsRequest extends ProjectRequest {
  paths: string[];
  /** The open texts, with the mentions that their editors show. */
  shown: { path: string; text: string; mentions: readonly Mention[]; isDone: boolean }[];
  /** Asks for one term only, and perhaps also for its occurrences that nothing marks. */
  like?: { words: string; unmarked: boolean };
  skipped?: string[];
}

/** Returns the open terms of unfinished texts by word, the most frequent and doubtful first. */
export async function findOpenWords(
  { paths, shown, like, skipped, ...project }: WordsRequest,
  context: JobContext,
): Promise<OpenWord[]> {
  const { shownIn } = await loadProject(project);
  const inEditors = new Map(shown.map((text) => [text.path, text]));
  const words = new OpenWords(skipped);
  for (const [index, path] of paths.entries()) {
    context.progress('Reading texts', index / paths.length);
    const found = inEditors.get(path) ?? (await readText(path).catch(() => undefined));
    if (
      found &&
      !found.isDone &&
      !isCorpusFile(found.text) &&
      (!like || mayHold(found.text, like.words))
    ) {
      const { text } = found;
      const all = 'mentions' in found ? found.mentions : await shownIn(found);
      const document = { text, markup: markupOfFile(path), sections: [] };
      words.add(path, text, like ? identicalMentions(like.words, document, all, like) : all);
    }
  }
  return words.ranked();
}

/** Saves linking a text that lacks a term. Only the first word is tested, as a mention may have gaps. */
function mayHold(source: string, term: string): boolean {
  const text = runningTextOf(source)?.text ?? source;
  const first = wordsOf(term).at(0)?.folded;
  return first === undefined || wordsOf(text).some(({ folded }) => folded === first);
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

/** Reports nothing, because the editor has loaded the same project and shows its problems. */
async function loadProject({ configPath, annotator }: ProjectRequest) {
  const config = await readConfig(configPath, QUIET.report, annotator);
  const { linker: untrained, knowledgeBase } = await loadVocabulary(config.vocabulary, QUIET);
  const linker = await asInEditor(untrained, config.vocabulary);
  async function shownIn({ path, text, stored }: EditedText): Promise<Mention[]> {
    const document = { id: path, text, markup: markupOfFile(path), sections: [], mentions: stored };
    return (await addSuggestions(document, linker, QUIET)).mentions;
  }
  return { config, knowledgeBase, shownIn };
}

/** Returns undefined for a corpus file, without reading all of it. */
async function readText(path: string) {
  let hasProblems = false;
  const options = { report: () => (hasProblems = true) };
  const input = await openText(path, options);
  if (isCorpusFile(input.head)) {
    await input.close();
    return undefined;
  }
  const document = await readTextDocument(input, path, options);
  const { text = '', mentions: stored } = document;
  const hasConflicts = new Set(stored.map(({ spans }) => spansKey(spans))).size < stored.length;
  const hasFaults = [hasProblems, hasConflicts].includes(true);
  return { path, text, stored, hasFaults, isDone: isFinished(document) };
}

/** A text that cannot be read gets an empty summary with the reason. */
async function summarizeFromDisk(path: string): Promise<TextSummary | undefined> {
  try {
    const found = await readText(path);
    if (!found?.hasFaults) {
      const mentions = found?.stored.toSorted(compareMentions) ?? [];
      return found && { ...summarize(path, found.text, mentions), isDone: found.isDone };
    }
    // Reading the sidecar as an editor does locates the faults, but is too slow for every text.
    const file = new AnnotatedFile(path, found.text);
    const sidecar = new SidecarSync(file);
    await sidecar.reload();
    return summarizeFile(file, sidecar.problems);
  } catch (error) {
    return { ...summarize(path, '', []), problems: [fileError(path, error).problem] };
  }
}
