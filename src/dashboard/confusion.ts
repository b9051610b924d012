import type { Case } from '../evaluate/causes/types';
import { groupBy } from '../util/collections';

/** A class, '' for a mention without one, or null where that side has no mention. */
export type ClassLabel = string | null;

/** Groups case indexes by gold class, then by system class. */
export function confusionOf(
  cases: Case[],
  indexes: number[],
): Map<ClassLabel, Map<ClassLabel, number[]>> {
  const classOf = (side: 'gold' | 'system') => (index: number) => {
    const answer = cases[index][side];
    return answer ? (answer.className ?? '') : null;
  };
  return new Map(
    [...groupBy(indexes, classOf('gold'))].map(([gold, members]) => [
      gold,
      groupBy(members, classOf('system')),
    ]),
  );
}
