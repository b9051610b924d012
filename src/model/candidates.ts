import type { Meaning } from './mention';

/** How much likelier than an even share a meaning must be for the machine to choose it. */
const SELECTION_FACTOR = 1.5;

/**
 * Turns scores into probabilities, best first. The first of two meanings with one id stays, ties keep
 * their order, and scores that are all zero become even.
 */
export function rankCandidates(meanings: readonly Meaning[]): Meaning[] {
  const seen = new Set<string>();
  const distinct = meanings.filter(({ id }) => !seen.has(id) && seen.add(id));
  const scoreOf = ({ probability }: Meaning) => (probability > 0 ? probability : 0);
  const total = distinct.reduce((sum, meaning) => sum + scoreOf(meaning), 0);
  return distinct
    .map((meaning) => {
      const probability = total > 0 ? scoreOf(meaning) / total : 1 / distinct.length;
      return { ...meaning, probability };
    })
    .sort((a, b) => b.probability - a.probability);
}

/** Of ranked meanings, the one that is clear enough to choose without a person. Never one of a tie. */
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
