import type { Problem } from '../util/problems';
import type { GoldSuspect, SystemExplanation } from './causes/types';
import type { ClusterReport, MentionRows } from './clusters/report';
import type { Finding } from './findings/types';
import type { LabelScores } from './labels';
import type { Breakdown } from './measures/breakdown';
import type { Score } from './measures/score';
import type { Outcome } from './outcomes';
import type { CandidateScores } from './statistics/candidates';
import type { BestThreshold, CurvePoint } from './statistics/curve';
import type { Differences, Intervals, Resampling } from './statistics/resampling';

/** Something that a reader of the scores should know. */
export interface Notice {
  /** A warning says that the scores may mislead. An info explains how they were computed. */
  severity: 'warning' | 'info';
  message: string;
  /** Set if the notice is about an optional detail. It is dropped when that detail is. */
  about?: 'byType';
  /** The option that would probably give the scores that the user wants. */
  remedy?:
    | { kind: 'ignorePrefixes' }
    | { kind: 'unreviewed' }
    | { kind: 'inBranches' }
    | { kind: 'goldDocuments' }
    | { kind: 'className'; classNames: string[] };
}

export interface CorpusSummary {
  name: string;
  /** The numbers of documents and mentions that were scored. */
  documents: number;
  mentions: number;
  /** How many documents are left out because nobody has judged them. */
  unjudgedDocuments: number;
}

export interface GoldSummary extends CorpusSummary {
  /** How many spans are left out because they are marked as not sure. */
  unsure: number;
  /** How many spans are left out because they have only an unreviewed suggestion. */
  unreviewed: number;
}

/** One system's results. The optional fields are present if their detail was requested. */
export interface SystemReport extends CorpusSummary, Partial<SystemExplanation> {
  /** How many mentions have offsets that do not cover their quoted words. They count as extra. */
  misplaced: number;
  /** Set if the system gives only each document's ids. Measures that compare spans are then 0. */
  isDocumentLevel?: true;
  /** Set if the gold has classes and no links. Measures that compare links then say nothing. */
  classesOnly?: true;
  /** Scores by neleval's measure names. */
  measures: Record<string, Score>;
  outcomes: Record<Outcome, number>;
  candidates: CandidateScores;
  /** What to fix first, with the greatest gain first. */
  findings?: Finding[];
  /** Over the mentions whose span the system found. Absent if there is nothing to compare. */
  classes?: LabelScores;
  attributes?: Record<string, LabelScores>;
  byType?: Breakdown;
  byDocument?: Breakdown;
  /** Bootstrap intervals by measure name. */
  intervals?: Record<string, Intervals>;
  /** Covers every threshold, whatever `minConfidence` is. */
  curve?: CurvePoint[];
  bestThreshold?: BestThreshold;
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

/** For some ids, the equivalent ids that a review may contain instead. */
export type IdAliases = [id: string, aliases: string[]][];

/** How the stored reviews relate to an evaluation. */
interface ReviewState {
  aliases: IdAliases;
  /**
   * How many reviewed errors no system in this evaluation makes. Their reviews stay in the file.
   */
  unmatched: number;
}

/** The result of an evaluation, as plain data that can be sent to a worker or a webview. */
export interface Report {
  gold: GoldSummary;
  /** All of the gold's classes, also when only one was scored. */
  classNames: string[];
  systems: SystemReport[];
  /** The settings used for the intervals and significance tests. */
  resampling?: Resampling;
  comparisons?: Comparison[];
  suspects?: GoldSuspect[];
  reviews?: ReviewState;
  notices: Notice[];
}

/** A report, plus information about the files that it was made from. */
export interface Evaluation extends Report {
  /** The names of the knowledge base files that were used to compare ids. */
  knowledgeBases: string[];
  /** What else changes the scores but is no `ScoringChoices`, in words, such as "only CL:0000540". */
  otherOptions?: string[];
  /** Set with the `causes` detail. It tells whether a kept run had the same gold. */
  goldDigest?: string;
  /** The first few problems in the files. `problemCount` has the total. */
  problems: Problem[];
  problemCount: number;
  /** For each file, how many unreadable records may have affected the scores. */
  skipped: { file: string; records: number }[];
  /** Present if corrections were applied: their number, and each system's scores without them. */
  corrected?: { count: number; original: Record<string, SystemReport['measures']> };
  /** The text of each document by id, if the `texts` detail was requested. */
  texts?: Record<string, string>;
  /** Set with `texts`: the path of each gold document that is a text file with a sidecar. */
  goldTexts?: Record<string, string>;
}
