import { linkTo, type Meaning, type Provenance } from '../../model/mention';
import type { Draft, Work } from '../work';

/**
 * KAZU's link confidence levels as numbers. They order links, but are not calibrated probabilities.
 */
export const LEVELS = { HIGHLY_LIKELY: 0.9, PROBABLE: 0.7, POSSIBLE: 0.5 } as const;
export type Level = keyof typeof LEVELS;

/** The strategy name for a link that was made only because every given span needs one. */
export const GUESS = 'guess';
const GUESS_CONFIDENCE = 0.2;

/** Links a draft to its first candidate. A class that came with a given span is kept. */
export function selectBest(work: Work, draft: Draft, explanation: Provenance): void {
  const [{ id, className }]: Meaning[] = draft.meanings;
  draft.link = linkTo(id);
  draft.status = 'SELECTED';
  draft.className = work.hasGivenSpans
    ? (draft.className ?? className)
    : (className ?? draft.className);
  draft.provenance = { ...draft.provenance, ...explanation };
}

/** Links a draft to its first candidate with low confidence, and marks the link as a guess. */
export function guessBest(work: Work, draft: Draft): void {
  selectBest(work, draft, {
    strategy: GUESS,
    confidence: GUESS_CONFIDENCE,
    reason: 'A guess: this concept has the nearest label, but nothing confirms it.',
  });
}

/** Whether a setting's `classes` include a class. A setting without `classes` applies to all. */
export function coversClass(classes: string[] | undefined, className = ''): boolean {
  return classes?.some((name) => name.toLowerCase() === className.toLowerCase()) ?? true;
}
