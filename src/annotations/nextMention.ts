import type { Mention } from '../model/mention';
import { compareSpans, countLeading, extent, type Span } from '../text/span';

/** 1 is forwards and -1 backwards. */
export type Direction = 1 | -1;

/**
 * Finds the nearest wanted mention beyond some spans, in a list in text order. At the end of the text
 * the search wraps around, and `isAhead` is then false.
 */
export function nextMention(
  all: readonly Mention[],
  from: readonly Span[],
  direction: Direction,
  isWanted: (mention: Mention) => boolean,
): { mention: Mention; isAhead: boolean } | undefined {
  const orderOf = ({ spans }: Mention) =>
    compareSpans(extent(spans), extent(from)) || spans.length - from.length;
  const nearest =
    direction === 1
      ? countLeading(all.length, (index) => orderOf(all[index]) <= 0)
      : countLeading(all.length, (index) => orderOf(all[index]) < 0) - 1;
  for (let steps = 0; steps < all.length; steps++) {
    const index = nearest + direction * steps;
    const mention = all[(index + all.length) % all.length];
    if (isWanted(mention)) {
      return { mention, isAhead: index >= 0 && index < all.length };
    }
  }
  return undefined;
}
