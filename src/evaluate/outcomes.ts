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

/** Whether only one side has the span. */
export function isOneSided(outcome: Outcome): outcome is 'missing' | 'extra' {
  return outcome === 'missing' || outcome === 'extra';
}
