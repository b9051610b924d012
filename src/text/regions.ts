import { compareSpans, countLeading, type Span } from './span';

/** Removes `holes` from `regions`. An empty hole splits a region in two. */
export function subtract(regions: readonly Span[], holes: readonly Span[]): Span[] {
  const sorted = holes.toSorted(compareSpans);
  let furthest = 0;
  const reach = sorted.map(({ end }) => (furthest = Math.max(furthest, end)));
  return regions.flatMap(({ start, end }) => {
    const left: Span[] = [];
    let index = countLeading(sorted.length, (hole) => reach[hole] <= start);
    for (; index < sorted.length && sorted[index].start < end; index++) {
      left.push({ start, end: sorted[index].start });
      start = reach[index];
    }
    return [...left, { start, end }].filter((span) => span.start < span.end);
  });
}

export function shifted<Found extends Span>(span: Found, by: number): Found {
  return { ...span, start: span.start + by, end: span.end + by };
}
