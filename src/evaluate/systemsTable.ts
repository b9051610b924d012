// The table with a row for each system. The terminal and the dashboard show the same columns.
import { definitionOf } from './measures/measure';
import { CUTOFFS, RATIO_NAMES } from './measures/score';
import type { SystemReport } from './report';

export const CLASS_MEASURE = 'strong_typed_mention_match';

/** The measures that a summary shows, with their short titles. */
export const SUMMARY_MEASURES: Record<string, string | undefined> = {
  strong_link_match: 'link',
  strong_mention_match: 'mention',
  entity_match: 'document',
};

const MAX_MEASURES = 3;
const RATIO_LETTERS = { precision: 'P', recall: 'R', fscore: 'F1' };

type Scores = Pick<SystemReport, 'measures' | 'candidates' | 'isDocumentLevel' | 'classesOnly'>;

/**
 * Whether a measure says anything about a system. All but one compare spans, which ids alone lack.
 * Most compare links, which a gold of classes lacks.
 */
export function appliesTo(
  system: Pick<Scores, 'isDocumentLevel' | 'classesOnly'>,
  measure: string,
): boolean {
  if (system.classesOnly) {
    const { aggregator, filter, fields } = definitionOf(measure);
    const isAboutLinks =
      /linked|nil/.test(filter) || fields.some((field) => /^(kbid|eid)$/.test(field));
    return /^(sets|overlap)/.test(aggregator) && !isAboutLinks;
  }
  return !system.isDocumentLevel || measure === 'entity_match';
}

export interface Column {
  title: string;
  /** Undefined if the figure does not apply to this system. */
  valueOf: (scores: Scores) => number | undefined;
  /** Set if the column is a measure's precision, recall or F1. */
  score?: { measure: string; ratio: keyof typeof RATIO_LETTERS };
  /** Set if the column is recall at this rank. */
  cutoff?: number;
}

/** Returns P, R and F1 of the main measure, F1 of the next two, and the candidates' figures. */
export function summaryColumns(systems: Scores[]): Column[] {
  const scores = mainMeasures(systems).flatMap((measure, index) =>
    (index === 0 ? RATIO_NAMES : (['fscore'] as const)).map((ratio) =>
      measureColumn(measure, ratio),
    ),
  );
  return systems.some(({ candidates }) => candidates.isRanked)
    ? [...scores, ...CANDIDATE_COLUMNS]
    : scores;
}

export function measureColumn(measure: string, ratio: keyof typeof RATIO_LETTERS): Column {
  return {
    title: `${SUMMARY_MEASURES[measure] ?? (measure === CLASS_MEASURE ? 'class' : measure)} ${RATIO_LETTERS[ratio]}`,
    valueOf: (scores) =>
      Object.hasOwn(scores.measures, measure) && appliesTo(scores, measure)
        ? scores.measures[measure][ratio]
        : undefined,
    score: { measure, ratio },
  };
}

export const CANDIDATE_COLUMNS: Column[] = [
  ...CUTOFFS.map((k): Column => ({
    title: `R@${k}`,
    valueOf: ({ candidates }) => (candidates.links > 0 ? candidates.recallAt[k] : undefined),
    cutoff: k,
  })),
  {
    title: 'MRR',
    valueOf: ({ candidates }) => (candidates.links > 0 ? candidates.mrr : undefined),
  },
];

export function measuresOf(system: Scores): string[] {
  return Object.keys(system.measures).filter((name) => appliesTo(system, name));
}

function mainMeasures(systems: Scores[]): string[] {
  const names = new Set(systems.flatMap(measuresOf));
  const usual = Object.keys(SUMMARY_MEASURES).filter((name) => names.has(name));
  const first =
    systems.some(({ classesOnly }) => classesOnly) && names.has(CLASS_MEASURE)
      ? [CLASS_MEASURE]
      : [];
  return [...new Set([...first, ...usual, ...names])].slice(0, MAX_MEASURES);
}
