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
