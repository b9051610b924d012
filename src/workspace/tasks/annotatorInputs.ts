// Reads each annotator's work, and tells which of it is finished.
import { basename, relative, resolve } from 'node:path';
import type { UnfinishedText } from '../../agreement/report';
import { collectCorpus } from '../../evaluate/corpus';
import { isSuggestion } from '../../evaluate/judged';
import { SIDECAR_SUFFIX } from '../../formats/sidecar';
import { shortPath, statIfExists } from '../../io/files';
import { filesBelow } from '../../io/folders';
import { documentKey, isFinished, type Document } from '../../model/document';
import { isDecided, type Mention } from '../../model/mention';
import { isFromMarkup } from '../../model/xmlMentions';
import { collect, groupBy } from '../../util/collections';
import type { JobContext } from '../../util/jobContext';
import type { Problem } from '../../util/problems';
import { compareText } from '../../util/strings';
import { annotatorAt, folderOf, nearestTeam, type Team } from '../config/team';
import { isPlainTextFile } from '../config/teamConfig';
import { type CorpusOptions, readCorpus } from '../corpus/corpus';
import { isFromSidecar } from '../corpus/corpusFiles';
import { readFolderTexts } from '../corpus/teamTexts';

export interface AnnotatorInput {
  /** Unique among the annotators. */
  name: string;
  path: string;
  /** Set if the path is the folder of one of this team's annotators. */
  team?: Team;
  /** The documents that the annotator has worked on, with the mentions that a person judged. */
  documents: Document[];
  /** The other texts in the annotator's folder. */
  unstarted: Document[];
  /** The stored suggestions that were left out. */
  unreviewed: number;
  /** The records that could not be read, or placed in another annotator's text. */
  skipped: number;
}

export interface ReadingOptions extends Pick<CorpusOptions, 'format' | 'encoding'> {
  /** Reads the texts without a sidecar in any folder, and not only in a team's. */
  listsUnstarted?: boolean;
}

/** Returns the annotators in the order of their paths. */
export async function readAnnotators(
  paths: string[],
  options: ReadingOptions,
  { progress, report }: JobContext,
): Promise<AnnotatorInput[]> {
  const inputs: AnnotatorInput[] = [];
  for (const path of paths.toSorted(compareText)) {
    progress(`Reading ${basename(path)}`, inputs.length / paths.length);
    inputs.push(await readAnnotator(path, { ...options, report }));
  }
  const names = namesOf(inputs);
  return inputs.map((input, index) => ({ ...input, name: names[index] }));
}

/** Whether the annotators mark their texts as done. Otherwise, all that they have worked on counts. */
export function usesDoneMarks(inputs: AnnotatorInput[]): boolean {
  return inputs.some(
    ({ team, documents, unstarted }) =>
      team ?? [...documents, ...unstarted].some(({ finishedBy }) => finishedBy),
  );
}

/** A corpus file has no marks, and is handed in when it is finished. */
export function isHandedIn(document: Document): boolean {
  return !isFromSidecar(document) || isFinished(document);
}

/**
 * The texts that wait for someone. An unstarted text waits only if it was assigned, since annotators
 * without a team's file may each have a copy of all texts.
 */
export function unfinishedTexts(inputs: AnnotatorInput[]): UnfinishedText[] {
  const open = inputs.flatMap(({ name, team, documents, unstarted }) =>
    [
      ...documents.filter((one) => !isHandedIn(one)),
      ...unstarted.filter((one) => team ?? one.finishedBy),
    ].map(({ id }) => ({ id, name })),
  );
  return [...groupBy(open, ({ id }) => documentKey(id)).values()]
    .map((copies) => ({ id: copies[0].id, annotators: copies.map(({ name }) => name) }))
    .sort((a, b) => compareText(a.id, b.id));
}

/**
 * A corpus file that lists a document without mentions says that it has none. A text without
 * decisions has not been started, unless it is marked as done.
 */
async function readAnnotator(path: string, options: CorpusOptions & ReadingOptions) {
  const input: AnnotatorInput = {
    ...(await memberAt(path)),
    path,
    documents: [],
    unstarted: [],
    unreviewed: 0,
    skipped: 0,
  };
  const report = (problem: Problem) => {
    input.skipped += Number(problem.severity === 'error');
    options.report(problem);
  };
  const all = await documentsIn(input, { ...options, report });
  const corpus = await collectCorpus(
    path,
    all.filter((document) => !isFromSidecar(document)),
  );
  for (const document of all) {
    const inSidecar = isFromSidecar(document);
    const mentions = document.mentions.filter((mention) =>
      inSidecar ? isByPerson(mention) : !isSuggestion(mention, corpus),
    );
    input.unreviewed += document.mentions.length - mentions.length;
    const hasNone = inSidecar ? isFinished(document) : document.mentions.length === 0;
    (mentions.some((mention) => isOwnWork(mention, input)) || hasNone
      ? input.documents
      : input.unstarted
    ).push({
      ...document,
      mentions,
    });
  }
  return input;
}

/** An assigned TEI file comes with the links in its markup. */
export function isOwnWork(mention: Mention, { team }: AnnotatorInput): boolean {
  return !team || !isFromMarkup(mention);
}

async function memberAt(path: string): Promise<Pick<AnnotatorInput, 'name' | 'team'>> {
  const team = path === '-' ? undefined : await nearestTeam(path);
  const name = team && annotatorAt(team, resolve(path));
  const isFolder = team && name && relative(folderOf(team, name), resolve(path).normalize()) === '';
  return isFolder ? { name, team } : { name: '' };
}

async function documentsIn(
  { path, team }: AnnotatorInput,
  options: CorpusOptions & ReadingOptions,
) {
  if (team ?? (options.listsUnstarted && (await isFolderOfTexts(path)))) {
    return (await readFolderTexts(path, options)).map(({ document }) => document);
  }
  return collect(readCorpus([path], { ...options, side: 'gold' }));
}

/** A folder without any sidecar may hold another tool's files. */
async function isFolderOfTexts(path: string): Promise<boolean> {
  if (!(await statIfExists(path))?.isDirectory()) {
    return false;
  }
  const files = await collect(filesBelow(path));
  return files.some((file) => file.endsWith(SIDECAR_SUFFIX)) || files.every(isPlainTextFile);
}

/** Other tools let a person mark a span without linking it. */
function isByPerson(mention: Mention): boolean {
  return isDecided(mention) || (!mention.link && mention.provenance?.author !== undefined);
}

/**
 * Names each annotator as the team does, or after the author if all decisions have the same, or else
 * after the path. Equal names get their paths added.
 */
function namesOf(inputs: AnnotatorInput[]): string[] {
  const paths = inputs.map(({ path }) => path).map((path, _, all) => shortPath(path, all));
  const plain = inputs.map(({ name, documents }, index) => {
    const authors = authorsOf(documents);
    return name || (authors.length === 1 ? authors[0] : paths[index]);
  });
  const withPaths = tellApart(plain, (index) => paths[index]);
  return tellApart(withPaths, (index) => String(index + 1));
}

/** Everyone who has decided a mention or finished a text, sorted. */
export function authorsOf(documents: Document[]): string[] {
  const names = documents.flatMap(({ mentions, finishedBy = [] }) => [
    ...mentions.map(({ provenance }) => provenance?.author ?? ''),
    ...finishedBy,
  ]);
  return [...new Set(names)].filter(Boolean).sort(compareText);
}

function tellApart(names: string[], detail: (index: number) => string): string[] {
  return names.map((name, index) =>
    names.indexOf(name) === names.lastIndexOf(name) ? name : `${name} (${detail(index)})`,
  );
}
