import { compareSpans, type Span } from '../text/span';

/** Resolves overlaps by the leftmost-longest rule. */
export function keepLongest<Found extends Span>(found: readonly Found[]): Found[] {
  // Matches are usually sorted already, and checking is much cheaper than sorting.
  return longestOfSorted(isByStart(found) ? found : found.toSorted(compareSpans));
}

function isByStart(found: readonly Span[]): boolean {
  for (let index = 1; index < found.length; index++) {
    if (found[index].start < found[index - 1].start) {
      return false;
    }
  }
  return true;
}

function longestOfSorted<Found extends Span>(found: readonly Found[]): Found[] {
  const kept: Found[] = [];
  let last: Found | undefined;
  for (let index = 0; index < found.length; index++) {
    const span = found[index];
    if (!last || span.start >= last.end) {
      kept.push((last = span));
    } else if (span.start === last.start && span.end > last.end) {
      kept[kept.length - 1] = last = span;
    }
  }
  return kept;
}

/** Sorts into text order and removes duplicates of a span, keeping the first. */
export function keepEachSpanOnce<Found extends Span>(found: readonly Found[]): Found[] {
  return found
    .toSorted(compareSpans)
    .filter((span, index, all) => index === 0 || compareSpans(all[index - 1], span) !== 0);
}
