import { compareSpans, type Span } from '../text/span';

/** Leftmost-longest: the longest span at the first start, then the same again after its end. */
export function keepLongest<Found extends Span>(found: readonly Found[]): Found[] {
  const kept: Found[] = [];
  let end = 0;
  for (const span of found.toSorted(compareSpans)) {
    if (span.start >= end) {
      kept.push(span);
      end = span.end;
    }
  }
  return kept;
}

/** In text order. Of those with the same span, the first stays. */
export function keepEachSpanOnce<Found extends Span>(found: readonly Found[]): Found[] {
  return found
    .toSorted(compareSpans)
    .filter((span, index, all) => index === 0 || compareSpans(all[index - 1], span) !== 0);
}
