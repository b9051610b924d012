import type { Meaning } from './mention';

/** To be selected automatically, one of n candidates needs a probability above this factor / n. */
const SELECTION_FACTOR = 1.5;

/**
 * Normalises scores to probabilities and sorts the candidates, best first. Of duplicate ids the
 * first is kept, ties keep their order, and all-zero scores become a uniform distribution.
 */
export function rankCandidates(candidates: readonly Meaning[]): Meaning[] {
  const seen = new Set<string>();
  const distinct = candidates.filter(({ id }) => !seen.has(id) && seen.add(id));
  const scoreOf = ({ probability }: Meaning) => (probability > 0 ? probability : 0);
  const total = distinct.reduce((sum, candidate) => sum + scoreOf(candidate), 0);
  return distinct
    .map((candidate) => {
      const probability = total > 0 ? scoreOf(candidate) / total : 1 / distinct.length;
      return { ...candidate, probability };
    })
    .sort((a, b) => b.probability - a.probability);
}

/** The best of the ranked candidates, if its lead is clear enough to select it automatically. */
export function autoSelect(ranked: readonly Meaning[]): Meaning | undefined {
  const [best, next] = ranked;
  if (!best || best.id === '') {
    return undefined;
  }
  const isClear =
    !next ||
    (best.probability > SELECTION_FACTOR / ranked.length && best.probability > next.probability);
  return isClear ? best : undefined;
}
