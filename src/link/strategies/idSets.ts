import type { Sense } from '../../kb/sense';
import { groupBy } from '../../util/collections';
import { keyOf } from '../../text/words';

/**
 * For a concept's index, a number that it shares with the concepts that are equivalent to it under
 * one of these senses' labels.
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
