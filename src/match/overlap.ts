import { compareSpans, type Span } from '../text/span';

/** Resolves overlaps by the leftmost-longest rule. */
export function keepLongest<Found extends Span>(found: readonly Found[]): Found[] {
  const kept: Found[] = [];
  for (const span of byStart(found)) {
    const last = kept.at(-1);
    if (!last || span.start >= last.end) {
      kept.push(span);
    } else if (span.start === last.start && span.end > last.end) {
      kept[kept.length - 1] = span;
    }
  }
  return kept;
}

/**
 * Sorts by start. Matches are usually sorted already, and checking is much cheaper than sorting.
 */
function byStart<Found extends Span>(found: readonly Found[]): readonly Found[] {
  for (let index = 1; index < found.length; index++) {
    if (found[index].start < found[index - 1].start) {
      return found.toSorted(compareSpans);
    }
  }
  return found;
}

/** Sorts into text order and removes duplicates of a span, keeping the first. */
export function keepEachSpanOnce<Found extends Span>(found: readonly Found[]): Found[] {
  return found
    .toSorted(compareSpans)
    .filter((span, index, all) => index === 0 || compareSpans(all[index - 1], span) !== 0);
}
