import type { Mention } from '../model/mention';
import { compareSpans, countLeading, extent, overlaps, type Span } from '../text/span';
import type { AnnotatedFile } from './annotatedFile';

/** The search for unmarked words first reads this far, and then twice as far each time. */
const FIRST_REACH = 2000;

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

/**
 * Finds the first likely mention from an offset on that no mention overlaps, and wraps around.
 * `likelyIn` returns those of a range, in text order.
 */
export async function nextUnmarked(
  file: AnnotatedFile,
  offset: number,
  likelyIn: (range: Span) => Promise<Span[]> | Span[],
): Promise<Span | undefined> {
  const isUnmarked = (span: Span) =>
    !file.shownNear(span).some(({ spans }) => spans.some((other) => overlaps(other, span)));
  for (const [from, to] of [
    [offset, file.currentText.length],
    [0, offset],
  ]) {
    for (let start = from, reach = FIRST_REACH; start < to; start += reach, reach *= 2) {
      const likely = await likelyIn({ start, end: Math.min(to, start + reach) });
      const found = likely.find((span) => span.start >= from && isUnmarked(span));
      if (found) {
        return found;
      }
    }
  }
  return undefined;
}
