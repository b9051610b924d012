// How far a team has got: each annotator's progress, their agreement and the open disagreements.
import { readdir } from 'node:fs/promises';
import { basename, join, relative, resolve } from 'node:path';
import type { Agreement } from '../../agreement/agreement';
import type { UnfinishedText } from '../../agreement/report';
import type { Notice } from '../../evaluate/report';
import { statIfExists } from '../../io/files';
import type { Document } from '../../model/document';
import type { Mention } from '../../model/mention';
import type { JobContext } from '../../util/jobContext';
import { InputError } from '../../util/problems';
import { compareText } from '../../util/strings';
import { ANNOTATORS_FOLDER } from '../config/names';
import { annotatorAt, folderOf, nearestTeam, type Team } from '../config/team';
import { openDisagreementsIn } from './adjudication';
import { compareInputs, type ComparisonOptions } from './agreement';
import {
  authorsOf,
  isHandedIn,
  isOwnWork,
  readAnnotators,
  type AnnotatorInput,
} from './annotatorInputs';

export interface StatusRequest extends ComparisonOptions {
  /** A project, or a folder or a file for each annotator. */
  paths: string[];
  /** By default, the folder of the team's last merge. */
  gold?: string;
}

export interface AnnotatorStatus {
  name: string;
  texts: number;
  done: number;
  decisions: number;
  unfinished: UnfinishedCopy[];
}

interface UnfinishedCopy {
  id: string;
  path?: string;
  /** A text is `reopened` if it was edited after it was marked as done. */
  state: 'not started' | 'started' | 'reopened';
}

export interface TeamStatus {
  annotators: AnnotatorStatus[];
  /** Absent for a single folder. */
  comparison?: {
    /** How many texts can be merged now, of how many. */
    ready: number;
    texts: number;
    unfinished: UnfinishedText[];
    overall: Agreement;
    pairs: Agreement[];
    /** The numbers of disagreements in the texts that can be merged. */
    disagreements: { open: number; settled: number; openIn: { id: string; count: number }[] };
  };
  notices: Notice[];
}

export async function teamStatus(request: StatusRequest, context: JobContext): Promise<TeamStatus> {
  if (request.gold !== undefined && !(await statIfExists(request.gold))?.isDirectory()) {
    throw new InputError(request.gold, undefined, 'there is no such folder');
  }
  const paths = request.paths.length === 1 ? await annotatorsIn(request.paths[0]) : request.paths;
  const inputs = await readAnnotators(paths, { listsUnstarted: true }, context);
  if (inputs.every(({ documents, unstarted }) => documents.length + unstarted.length === 0)) {
    throw new InputError(request.paths[0], undefined, 'there are no texts here');
  }
  if (inputs.length === 1) {
    return { annotators: progressByAuthor(inputs[0]), notices: [] };
  }
  const compared = await compareInputs(inputs, request, context);
  const { overall, pairs, texts, unfinished, leftOut, notices } = compared;
  const gold = request.gold ?? inputs.find(({ team }) => team)?.team?.gold;
  const openIn = await openDisagreementsIn(gold, texts, context.report);
  const open = openIn.reduce((total, { count }) => total + count, 0);
  const all = texts.reduce((total, { disagreements }) => total + disagreements.length, 0);
  return {
    annotators: inputs
      .map((input) => progressOf(input))
      .sort((a, b) => compareText(a.name, b.name)),
    comparison: {
      ready: texts.length,
      texts: texts.length + unfinished.length + leftOut.length,
      unfinished,
      overall,
      pairs,
      disagreements: { open, settled: all - open, openIn },
    },
    notices,
  };
}

/** The annotators' folders that a path stands for. Those of a team need not be named one by one. */
async function annotatorsIn(path: string): Promise<string[]> {
  if (!(await statIfExists(path))) {
    return [path];
  }
  const team = await nearestTeam(path);
  if (team && isWholeTeam(team, resolve(path))) {
    return team.annotators.map((name) => folderOf(team, name));
  }
  const parent =
    basename(resolve(path)) === ANNOTATORS_FOLDER ? path : join(path, ANNOTATORS_FOLDER);
  const entries = await readdir(parent, { withFileTypes: true }).catch(() => []);
  const folders = entries.filter((entry) => entry.isDirectory() && !entry.name.startsWith('.'));
  return folders.length > 0 ? folders.map(({ name }) => join(parent, name)) : [path];
}

function isWholeTeam(team: Team, path: string): boolean {
  const places = [team.root, join(team.root, ANNOTATORS_FOLDER), ...team.texts];
  return annotatorAt(team, path) === undefined && places.some((one) => relative(one, path) === '');
}

/** Several people may share one set of sidecars. Each is then counted against all its texts. */
function progressByAuthor(input: AnnotatorInput): AnnotatorStatus[] {
  const authors = authorsOf(input.documents);
  return input.team || authors.length < 2
    ? [progressOf(input)]
    : authors.map((author) => progressOf(input, author));
}

function progressOf(input: AnnotatorInput, author?: string): AnnotatorStatus {
  const { name, documents, unstarted } = input;
  const isOwn = (mention: Mention) =>
    author === undefined ? isOwnWork(mention, input) : mention.provenance?.author === author;
  const isDone = (document: Document) =>
    author === undefined ? isHandedIn(document) : document.finishedBy?.includes(author);
  const unfinished = [...documents.filter((one) => !isDone(one)), ...unstarted].map(
    ({ id, source, finishedBy, mentions }): UnfinishedCopy => {
      const started = mentions.some(isOwn) ? 'started' : 'not started';
      return { id, path: source?.textPath, state: finishedBy?.length === 0 ? 'reopened' : started };
    },
  );
  const texts = documents.length + unstarted.length;
  return {
    name: author ?? name,
    texts,
    done: texts - unfinished.length,
    decisions: documents.flatMap(({ mentions }) => mentions.filter(isOwn)).length,
    unfinished: unfinished.sort((a, b) => compareText(a.id, b.id)),
  };
}
