import type { Position } from '../text/offsets';
import type { Problem } from '../util/problems';
import type { GoldSuspect, SystemExplanation } from './causes/types';
import type { ClusterReport, MentionRows } from './clusters/report';
import type { Breakdown } from './measures/breakdown';
import type { Score } from './measures/score';
import type { ReviewState } from './reviews';
import type { CurvePoint } from './statistics/curve';
import type { Differences, Intervals, Resampling } from './statistics/resampling';

/** The labels of neleval's `analyze`. Every span of either side gets exactly one. */
export const OUTCOMES = [
  'correct link',
  'correct nil',
  'wrong-link',
  'link-as-nil',
  'nil-as-link',
  'missing',
  'extra',
] as const;

export type Outcome = (typeof OUTCOMES)[number];

export function isError(outcome: Outcome): boolean {
  return outcome !== 'correct link' && outcome !== 'correct nil';
}

/** Something that a reader of the scores should know. */
export interface Notice {
  /** A warning doubts the scores. An info says how they came about. */
  severity: 'warning' | 'info';
  message: string;
  /** The detail that it is about, if it is not about the scores. It goes when that does. */
  about?: 'byType';
  /** The option that would probably give the scores that the user is after. */
  remedy?:
    | { kind: 'ignorePrefixes' }
    | { kind: 'unreviewed' }
    | { kind: 'goldDocuments' }
    | { kind: 'className'; classNames: string[] };
}

/** Somewhere that an editor can open. */
export interface Place {
  path: string;
  /** One for each span in the text, or one whole line of an annotation file. */
  ranges: { start: Position; end: Position }[];
}

export interface CorpusSummary {
  name: string;
  /** Those that were scored. So are the mentions. */
  documents: number;
  mentions: number;
  /** How many documents are left out because nobody has judged them. */
  unjudgedDocuments: number;
}

export interface GoldSummary extends CorpusSummary {
  /** How many spans are left out because they are marked as not sure. */
  unsure: number;
  /** How many are left out because they have only a suggestion that nobody has reviewed. */
  unreviewed: number;
}

/** The optional parts are there if they were asked for. */
export interface SystemReport extends CorpusSummary, Partial<SystemExplanation> {
  /** How many of its mentions are not on their words, and so are extra. */
  misplaced: number;
  /** By neleval's names. */
  measures: Record<string, Score>;
  outcomes: Record<Outcome, number>;
  byType?: Breakdown;
  byDocument?: Breakdown;
  /** By measure. */
  intervals?: Record<string, Intervals>;
  curve?: CurvePoint[];
  /** One line for each span, as `neleval analyze` prints it. */
  analysis?: string[];
  clusters?: ClusterReport;
  /** One row for each span, in the order of `align`. */
  mentionRows?: MentionRows;
}

/** Two systems, tested against each other on one measure. */
export interface Comparison {
  first: string;
  second: string;
  measure: string;
  differences: Differences;
}

/** The result of an evaluation, as plain data that can cross to a worker or a webview. */
export interface Report {
  gold: GoldSummary;
  /** All of the gold's classes, also when only one was scored. */
  classNames: string[];
  systems: SystemReport[];
  /** How the intervals and comparisons were drawn. */
  resampling?: Resampling;
  comparisons?: Comparison[];
  suspects?: GoldSuspect[];
  reviews?: ReviewState;
  notices: Notice[];
}

/** A report, with what there is to say about the files that it was made from. */
export interface Evaluation extends Report {
  /** The names of the files through which ids were compared. */
  knowledgeBases: string[];
  /** The first few. */
  problems: Problem[];
  problemCount: number;
  /** By file, how many records that bear on the scores could not be read. */
  skipped: { file: string; records: number }[];
  /** Present if the gold was scored with corrections: how many, and each system's scores without them. */
  corrected?: { count: number; original: Record<string, SystemReport['measures']> };
  /** The text of each document that has one, by id, if that was asked for. */
  texts?: Record<string, string>;
  /** With them, the file of each gold document that is a text with a sidecar. */
  goldTexts?: Record<string, string>;
}
