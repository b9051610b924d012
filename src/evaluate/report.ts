import type { Position } from '../text/offsets';
import type { Problem } from '../text/problems';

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

/** Precision is ptp / (ptp + fp), and recall is rtp / (rtp + fn). */
export interface Counts {
  ptp: number;
  fp: number;
  rtp: number;
  fn: number;
}

export interface Score extends Counts {
  precision: number;
  recall: number;
  fscore: number;
}

/** Something that a reader of the scores should know. */
export interface Notice {
  /** A warning doubts the scores. An info says how they came about. */
  severity: 'warning' | 'info';
  message: string;
  /** The option that would probably give the scores that the user is after. */
  remedy?: { kind: 'ignorePrefixes' } | { kind: 'className'; classNames: string[] };
}

/** Somewhere that an editor can open. */
export interface Place {
  path: string;
  /** One for each span in the text, or one whole line of an annotation file. */
  ranges: { start: Position; end: Position }[];
}

/** What one side says about a span. */
export interface Answer {
  kind: 'concepts' | 'nil' | 'none';
  /** The ids as that side wrote them, with the knowledge base's names. */
  concepts: { id: string; name?: string }[];
  className?: string;
}

/** One span with its outcome, ready to be shown. */
export interface Case {
  outcome: Outcome;
  documentId: string;
  /** Where neither side has the text, `mention` gives the offsets and the rest is empty. */
  context: { before: string; mention: string; after: string };
  gold?: Answer;
  system?: Answer;
  /** For a missing or extra span, an overlapping one that the other side has in its place. */
  overlap?: { mention: string; answer: Answer };
  place?: Place;
}

export interface CorpusSummary {
  name: string;
  documents: number;
  /** Those that were scored. */
  mentions: number;
}

export interface SystemReport extends CorpusSummary {
  /** By neleval's names. */
  measures: Record<string, Score>;
  outcomes: Record<Outcome, number>;
  /** By document id, then in text order. Empty unless they were asked for. */
  cases: Case[];
}

/** The result of an evaluation, as plain data that can cross to a worker or a webview. */
export interface Report {
  gold: CorpusSummary;
  /** All of the gold's classes, also when only one was scored. */
  classNames: string[];
  systems: SystemReport[];
  notices: Notice[];
}

/** A report, with what there is to say about the files that it was made from. */
export interface Evaluation extends Report {
  /** The names of the files through which ids were compared. */
  knowledgeBases: string[];
  /** The first few. */
  problems: Problem[];
  problemCount: number;
}

/** What `referent evaluate --json` prints and the Evaluate command returns. */
export interface ReportJson {
  gold: CorpusSummary;
  systems: Omit<SystemReport, 'cases'>[];
  notices: Pick<Notice, 'severity' | 'message'>[];
}

export function reportJson({ gold, systems, notices }: Report): ReportJson {
  return {
    gold,
    systems: systems.map(({ name, documents, mentions, measures, outcomes }) => ({
      name,
      documents,
      mentions,
      measures,
      outcomes,
    })),
    notices: notices.map(({ severity, message }) => ({ severity, message })),
  };
}
