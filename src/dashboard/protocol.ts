// The messages between the dashboard page and the extension.

import * as v from 'valibot';
import type { Case } from '../evaluate/causes/types';
import { scoringChoiceEntries, type ScoringChoices } from '../evaluate/choices';
import type { ClusterReport } from '../evaluate/clusters/report';
import type { DocumentAnswers } from '../evaluate/history/answers';
import { digestSchema, type History } from '../evaluate/history/keptRun';
import type { Evaluation, SystemReport } from '../evaluate/report';
import { FIX_KINDS } from '../evaluate/fixes';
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
  /** The page is ready for messages. Sent again each time its tab is shown. */
  v.strictObject({ type: v.literal('ready') }),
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
  /** Applies the correction proposed for a suspected gold error. */
  v.strictObject({ type: v.literal('fixSuspect'), ...aSuspect }),
  /** Changes the vocabulary as the finding of this kind offers. */
  v.strictObject({ type: v.literal('fixFinding'), run: index, system: index, finding: v.string() }),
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
  /** The ids of the cases and suspects whose fix is stored, but not yet scored. */
  fixed?: string[];
  /** Describes the latest action, if the page would not otherwise show its effect. */
  message?: string;
}

export type HostMessage =
  | { type: 'state'; state: DashboardState }
  | { type: 'activity'; activity: Activity }
  | { type: 'history'; run: number; history: History }
  | { type: 'answers'; digest: string; answers: DocumentAnswers[] | null }
  /** New causes for the cases with these ids, in every system. */
  | { type: 'reviewed'; run: number; causes: Record<string, Case['cause']>; unmatched: number };

/** An exported file has its state in the JSON script element with this id, and no extension to talk to. */
export const OFFLINE_STATE_ID = 'referent-state';
