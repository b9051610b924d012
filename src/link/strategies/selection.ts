import { linkTo, type Meaning, type Provenance } from '../../model/mention';
import type { Draft, Work } from '../work';

/** The strategy name for a link that was made only because every given span needs one. */
export const GUESS = 'guess';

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

/** Links a draft to its first candidate, and marks the link as a guess. */
export function guessBest(work: Work, draft: Draft): void {
  selectBest(work, draft, {
    strategy: GUESS,
    reason: 'A guess: this concept has the nearest label, but nothing confirms it.',
  });
}

/** Whether a setting's `classes` include a class. A setting without `classes` applies to all. */
export function coversClass(classes: string[] | undefined, className = ''): boolean {
  return classes?.some((name) => name.toLowerCase() === className.toLowerCase()) ?? true;
}
