import type { Sense } from '../../kb/sense';
import { groupBy } from '../../util/collections';
import { keyOf } from '../../text/words';

/**
 * Returns a function that maps a concept's index to its equivalence class. Concepts are equivalent
 * if they share an id set under any of these senses' labels (union-find).
 */
export function idSetsOf(senses: readonly Sense[]): (concept: number) => number {
  const joinedTo = new Map<number, number>();
  const setOf = (concept: number): number => {
    const next = joinedTo.get(concept);
    return next === undefined ? concept : setOf(next);
  };
  for (const same of groupBy(senses, ({ text, idSet }) => `${idSet} ${keyOf(text)}`).values()) {
    const [first, ...others] = new Set(same.map(({ concept }) => setOf(concept)));
    others.forEach((other) => joinedTo.set(other, first));
  }
  return setOf;
}
