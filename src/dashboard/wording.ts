import { CAUSE_CLASSES, type Answer, type Cause } from '../evaluate/causes/types';
import type { Outcome } from '../evaluate/outcomes';
import { CLASS_MEASURE } from '../evaluate/systemsTable';

export const OUTCOME_HINTS: Record<Outcome, string> = {
  'correct link': 'Both sides link the span to the same concept',
  'correct nil': 'Neither side links the span to a concept',
  'wrong-link': 'The span is right, but the concept is not',
  'link-as-nil': 'The gold has a concept, and the system has none',
  'nil-as-link': 'The gold has no concept, and the system has one',
  missing: 'Only the gold has this span',
  extra: 'Only the system has this span',
};

/** A gold with classes only has no NIL: a span that both sides have is just found. */
export function outcomeName(outcome: Outcome, { classesOnly }: { classesOnly?: true }): string {
  return classesOnly && outcome === 'correct nil' ? 'found' : outcome;
}

export const LINK_MEASURE = 'strong_link_match';

export const HEADLINES = [
  { title: 'Links', measure: LINK_MEASURE, hint: 'The span and its concept are right.' },
  { title: 'Classes', measure: CLASS_MEASURE, hint: 'The span and its class are right.' },
  { title: 'Mentions', measure: 'strong_mention_match', hint: 'The span is right.' },
  { title: 'Documents', measure: 'entity_match', hint: 'The concept is in the document.' },
];

/** The measure by which a system's errors are weighed. Ids alone have no spans to compare. */
export function mainMeasureOf({
  isDocumentLevel,
  classesOnly,
}: {
  isDocumentLevel?: true;
  classesOnly?: true;
}) {
  if (classesOnly) {
    return { measure: CLASS_MEASURE, figure: 'class F1' };
  }
  return isDocumentLevel
    ? { measure: 'entity_match', figure: 'document F1' }
    : { measure: LINK_MEASURE, figure: 'link F1' };
}

export const RATIO_TITLES = { precision: 'Precision', recall: 'Recall', fscore: 'F1' };
export type Ratio = keyof typeof RATIO_TITLES;

export const NO_CLASS = 'no class';

export function formatCount(count: number): string {
  return count.toLocaleString('en');
}

export function formatScore(score: number | null): string {
  return score === null ? '–' : score.toFixed(3);
}

/** Formats a system's confidence score, which may be on any scale. */
export function formatConfidence(confidence: number): string {
  return String(Number(confidence.toPrecision(3)));
}

/**
 * Formats a signed difference, with more than three decimals if it would otherwise show as zero.
 */
export function formatChange(change: number): string {
  const size = Math.abs(change);
  const digits = size === 0 || size >= 0.001 ? 3 : Math.min(7, -Math.floor(Math.log10(size)));
  return `${change < 0 ? '−' : '+'}${size.toFixed(digits)}`;
}

/** A column's title with a capital, as in "Link F1". */
export function titleOf({ title }: { title: string }): string {
  return title[0].toUpperCase() + title.slice(1);
}

export function describeCause(cause: Pick<Cause, 'class' | 'name'>): string {
  return `${CAUSE_CLASSES[cause.class].title}: ${cause.name}`;
}

export function describeAnswer(answer: Answer | undefined): string {
  if (answer?.kind !== 'concepts') {
    return answer ? { nil: 'NIL', none: 'no link' }[answer.kind] : 'no mention';
  }
  return answer.concepts.map(({ id, name }) => (name ? `${name} (${id})` : id)).join(' + ');
}

/** Removes the extensions that all of the file names share. */
export function shortNames(names: string[]): string[] {
  let parts = names.map((name) => name.split('.'));
  const shareEnding = () => parts.every((own) => own.length > 1 && own.at(-1) === parts[0].at(-1));
  while (new Set(names).size > 1 && shareEnding()) {
    parts = parts.map((own) => own.slice(0, -1));
  }
  return parts.map((own) => own.join('.'));
}
