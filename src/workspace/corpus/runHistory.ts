// A gold's history of runs, in the folder GOLD.runs. history.jsonl has a short line for each run, so
// that it is quick to read and easy to merge. Their answers are far larger, and have their own files.
import { join } from 'node:path';
import * as v from 'valibot';
import type { ScoringChoices } from '../../evaluate/choices';
import {
  answersToKeep,
  documentAnswersSchema,
  type DocumentAnswers,
} from '../../evaluate/history/answers';
import {
  HISTORY_FILE,
  keptRunSchema,
  runKey,
  type History,
  type KeptRun,
} from '../../evaluate/history/keptRun';
import { scoredRun } from '../../evaluate/history/scoredRun';
import type { Evaluation } from '../../evaluate/report';
import { editRecords, readRecords } from '../../io/lineFile';
import { createIfAbsent, removeFile } from '../../io/writer';
import { sum } from '../../util/collections';
import { digestOf } from '../../util/digest';
import { ignoreInputError, InputError, messageOf, type ReportProblem } from '../../util/problems';
import { besideGold } from './goldFiles';

const RUNS = { format: 'referent-runs', version: 1 };
const ANSWERS = { format: 'referent-answers', version: 1 };

/** An exported dashboard holds the answers of the latest runs, up to this many in all. */
const MAX_EXPORTED_ANSWERS = 200_000;

/** Two branches that each add a run both change the last line, which git would call a conflict. */
const GIT_ATTRIBUTES = `${HISTORY_FILE} merge=union\n`;

export const runsFolderOf = (gold: string) => besideGold(gold, 'runs');
export const runsFileOf = (gold: string) => join(runsFolderOf(gold), HISTORY_FILE);

const answersFileOf = (gold: string, digest: string) => join(runsFolderOf(gold), `${digest}.jsonl`);

/** Returns the runs, oldest first. */
export async function readRuns(gold: string, report: ReportProblem): Promise<KeptRun[]> {
  const entries =
    gold === '-' ? [] : await readRecords(runsFileOf(gold), RUNS, keptRunSchema, report);
  // A merge may repeat a line.
  const distinct = new Map(entries.map(({ record }) => [runKey(record), record]));
  return [...distinct.values()].sort((a, b) => Date.parse(a.time) - Date.parse(b.time));
}

/** Returns null if the file is gone or damaged, since a part of it would show false changes. */
export async function readAnswers(gold: string, digest: string): Promise<DocumentAnswers[] | null> {
  const file = answersFileOf(gold, digest);
  const entries = await readRecords(file, ANSWERS, documentAnswersSchema, () => undefined);
  const answers = entries.map(({ record }) => record);
  return digestOfAnswers(answers) === digest ? answers : null;
}

/** The keys of each record are in the order of its schema, both when it is made and when read. */
function digestOfAnswers(answers: DocumentAnswers[]): string {
  return digestOf(answers.map((one) => digestOf(JSON.stringify(one))).join(), 16);
}

export interface KeepRequest {
  gold: string;
  /** Made with the detail `causes`. */
  evaluation: Evaluation;
  options: ScoringChoices;
  note?: string;
  /** Leaves out a run that differs only in time from its system's latest. */
  skipsRepeats?: boolean;
}

/** Adds a run for each system, and returns those that were added. */
export async function keepRuns(request: KeepRequest): Promise<KeptRun[]> {
  const { gold, evaluation, options, skipsRepeats } = request;
  // This refuses a newer history before anything is written.
  const earlier = await readRuns(gold, () => undefined);
  const [time, note] = [new Date().toISOString(), request.note?.trim() || undefined];
  const added: KeptRun[] = [];
  for (const system of evaluation.systems) {
    const answers = await writeAnswers(gold, answersToKeep(system.cases ?? []));
    const run = { time, note, ...scoredRun(evaluation, system, options), answers };
    const latest = earlier.findLast((other) => other.system === run.system);
    if (!(skipsRepeats && latest && repeats(run, latest))) {
      added.push(v.parse(keptRunSchema, run));
    }
  }
  await createIfAbsent(join(runsFolderOf(gold), '.gitattributes'), GIT_ATTRIBUTES);
  await editRecords(runsFileOf(gold), RUNS, { added });
  return added;
}

function repeats(run: KeptRun, latest: KeptRun): boolean {
  const same = { ...run, time: latest.time, note: run.note ?? latest.note };
  // Parsing puts the keys in one order.
  const comparable = (one: KeptRun) => JSON.stringify(v.parse(keptRunSchema, one));
  return comparable(same) === comparable(latest);
}

async function writeAnswers(gold: string, answers: DocumentAnswers[]): Promise<string> {
  const digest = digestOfAnswers(answers);
  const file = answersFileOf(gold, digest);
  if (!(await readAnswers(gold, digest))) {
    // What has the name is damaged, or a link that must not be written through.
    await removeFile(file);
    await createIfAbsent(
      file,
      [ANSWERS, ...answers].map((line) => `${JSON.stringify(line)}\n`),
    );
  }
  return digest;
}

/** Removes a run, and its answers unless another run has the same. */
export async function removeRun(gold: string, run: KeptRun): Promise<void> {
  await editRecords(runsFileOf(gold), RUNS, (present) => ({
    removed: present.filter((line) => v.is(keptRunSchema, line) && runKey(line) === runKey(run)),
  }));
  const { runs, faults } = await readHistory(gold);
  if (faults.length === 0 && runs.every(({ answers }) => answers !== run.answers)) {
    await removeFile(answersFileOf(gold, run.answers));
  }
}

/** Never throws, because a broken history must not stop an evaluation from being shown. */
export async function readHistory(gold: string): Promise<History> {
  const faults: string[] = [];
  const note = ({ line, message }: { line?: number; message: string }) =>
    faults.push(line === undefined ? message : `line ${line}: ${message}`);
  const runs = await readRuns(gold, note).catch((error: unknown) => {
    note(error instanceof InputError ? error.problem : { message: messageOf(error) });
    return [];
  });
  return { runs, faults };
}

/** The answers for an exported dashboard, by digest. */
export async function latestAnswers(gold: string, runs: KeptRun[]) {
  const found: Record<string, DocumentAnswers[] | null> = {};
  let count = 0;
  for (const digest of new Set(runs.map(({ answers }) => answers).reverse())) {
    if (count < MAX_EXPORTED_ANSWERS) {
      const answers = (found[digest] =
        (await readAnswers(gold, digest).catch(ignoreInputError)) ?? null);
      count += sum((answers ?? []).map(({ right, errors }) => right.length + errors.length));
    }
  }
  return found;
}
