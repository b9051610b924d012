// The messages between the dashboard page and the extension.

import * as v from 'valibot';
import { scoringChoiceEntries, type ScoringChoices } from '../evaluate/choices';
import type { ClusterReport } from '../evaluate/clusters/report';
import type { Correction } from '../evaluate/corrections';
import type { DocumentAnswers } from '../evaluate/history/answers';
import { digestSchema, type History } from '../evaluate/history/keptRun';
import type { ScoreUpdate } from '../evaluate/live/update';
import type { ReviewUpdate } from '../evaluate/reviews';
import type { Evaluation, SystemReport } from '../evaluate/report';
import { FIX_KINDS } from '../evaluate/fixes';
import type { Part, SplitValue } from '../util/splitValue';
import { OPTION_NAMES } from './options';

const index = v.pipe(v.number(), v.integer(), v.minValue(0));

/** The page never sends a path. It refers to cases and suspects by ids, which survive a refresh. */
const aCase = { run: index, system: index, case: v.string() };
const aSuspect = { run: index, suspect: v.string() };

const verdictSchema = v.variant('kind', [
  v.strictObject({ kind: v.picklist(['confirm', 'withdraw']) }),
  v.strictObject({
    kind: v.literal('change'),
    cause: v.strictObject({ class: v.string(), name: v.string() }),
    note: v.optional(v.string()),
  }),
]);

const pageMessageSchema = v.variant('type', [
  /** The page is ready for messages. Sent each time that it is loaded. */
  v.strictObject({ type: v.literal('ready') }),
  /** Asks for parts of the results. The answer may hold only the first few. */
  v.strictObject({ type: v.literal('readParts'), digests: v.array(v.string()) }),
  v.strictObject({ type: v.literal('chooseFiles') }),
  /**
   * Scores again. Only the `changed` options are applied, so that one click never undoes another.
   */
  v.strictObject({
    type: v.literal('rerun'),
    options: v.strictObject(scoringChoiceEntries),
    changed: v.array(v.picklist(OPTION_NAMES)),
  }),
  /** Opens the document with both sides highlighted or, with `source`, the original file. */
  v.strictObject({ type: v.literal('openCase'), ...aCase, source: v.optional(v.boolean()) }),
  v.strictObject({ type: v.literal('openSuspect'), ...aSuspect }),
  v.strictObject({ type: v.literal('openProblem'), run: index, problem: index }),
  v.strictObject({
    type: v.literal('review'),
    run: index,
    system: index,
    cases: v.pipe(v.array(v.string()), v.nonEmpty()),
    verdict: verdictSchema,
  }),
  v.strictObject({ type: v.literal('fix'), ...aCase, kind: v.picklist(FIX_KINDS) }),
  /** Applies the corrections proposed for suspected gold errors, as one step. */
  v.strictObject({ type: v.literal('fixSuspects'), run: index, suspects: v.array(v.string()) }),
  /** Changes the vocabulary as the finding of this kind offers. */
  v.strictObject({ type: v.literal('fixFinding'), run: index, system: index, finding: v.string() }),
  /** Takes a line out of the corrections file. `key` is its `correctionKey`. */
  v.strictObject({ type: v.literal('withdrawCorrection'), run: index, key: v.string() }),
  v.strictObject({ type: v.literal('undo') }),
  /** Adds the current results of all systems to the gold's history. */
  v.strictObject({ type: v.literal('keepRun'), run: index, note: v.optional(v.string()) }),
  v.strictObject({ type: v.literal('removeRun'), run: index, key: v.string() }),
  /** Asks for a kept run's answers. */
  v.strictObject({ type: v.literal('readAnswers'), run: index, digest: digestSchema }),
  v.strictObject({
    type: v.literal('export'),
    run: index,
    system: index,
    what: v.picklist(['html', 'errors', 'correctedGold']),
  }),
]);

export type PageMessage = v.InferOutput<typeof pageMessageSchema>;

export function parsePageMessage(message: unknown): PageMessage | undefined {
  const result = v.safeParse(pageMessageSchema, message);
  return result.success ? result.output : undefined;
}

/** The measures that have intervals, tests and breakdowns. */
export const HEADLINE_MEASURES = ['strong_mention_match', 'strong_link_match', 'entity_match'];

export interface Finished {
  status: 'finished';
  /** Identifies the evaluation, so that a late click is not applied to one of other files. */
  run: number;
  evaluation: Evaluation;
  /**
   * Set while the evaluation has only the tagging measures and the first errors. It stays set if the
   * corpora are too large for a full report.
   */
  isPartial?: boolean;
  /** Whether what depends on the whole corpus is missing or older than the scores, and will follow. */
  isPending?: boolean;
  /** Why it will not follow. */
  limitation?: string;
  /** The lines of the corrections file. */
  corrections?: Correction[];
  options: ScoringChoices;
  /** The scores before the latest change to the same evaluation, by system name. */
  previous?: Record<string, SystemReport['measures']>;
  history: History;
  /** The kept runs' answers that have been read, by digest. Null if they cannot be. */
  keptAnswers?: Record<string, DocumentAnswers[] | null | undefined>;
  /** Whether there is a project whose vocabulary the fixes can change. */
  canCurate: boolean;
}

export type DashboardState =
  | { status: 'empty' }
  | { status: 'loading' }
  | { status: 'failed'; message: string; options: ScoringChoices }
  /** A cluster report on two tables of records. Only an exported file has this state. */
  | { status: 'clusters'; title: string; report: ClusterReport }
  | Finished;

/** State that changes often, and so is sent separately from the evaluation's data. */
export interface Activity extends EditStatus {
  /** Whether the evaluation is running again. The previous results stay visible meanwhile. */
  isRefreshing: boolean;
  /** The options last requested. The visible scores may not reflect them yet. */
  options?: ScoringChoices;
}

/** The status of the user's reviews and fixes. */
export interface EditStatus {
  /** What an undo would take back, such as `the correction of “gout”`. */
  undoable?: string;
  /** The ids of the cases and suspects whose fix is stored, but not yet in the full report. */
  fixed?: string[];
  /** Describes the latest action, if the page would not otherwise show its effect. */
  message?: string;
}

/** A small change to a finished evaluation. The extension and the page each apply it to their copy. */
export interface Revision {
  scores?: ScoreUpdate;
  reviews?: ReviewUpdate;
  /** Fields to replace. */
  finished?: Partial<Omit<Finished, 'evaluation'>>;
  evaluation?: Partial<Evaluation>;
}

/** A finished evaluation as the page gets it. It then asks for the parts that it lacks. */
export interface Results {
  finished: Omit<Finished, 'evaluation'>;
  evaluation: SplitValue<Evaluation>;
  /** What has changed since. */
  revisions: Revision[];
}

export type HostMessage =
  | { type: 'state'; state: Exclude<DashboardState, Finished> }
  | { type: 'results'; results: Results }
  | { type: 'parts'; parts: Part[] }
  | { type: 'revision'; revision: Revision }
  | { type: 'activity'; activity: Activity }
  | { type: 'answers'; digest: string; answers: DocumentAnswers[] | null };

/** An exported file has its state in the JSON script element with this id, and no extension to talk to. */
export const OFFLINE_STATE_ID = 'referent-state';
