import { countLeading, type Span } from '../../text/span';

/** A section or sentence as it will be written. */
export interface Stretch<Part> extends Span {
  /** The document's sections or sentences that it was made from: several if joined, or none. */
  parts: Part[];
}

/**
 * Returns sorted, non-overlapping ranges such that every part and every span lies within one. KAZU
 * needs each entity inside a section, and SemText each term inside a sentence.
 */
export function stretchesAround<Part extends Span>(
  parts: readonly Part[],
  spans: readonly Span[],
): Stretch<Part>[] {
  const pieces: Stretch<Part>[] = [
    ...parts.map((part) => ({ start: part.start, end: part.end, parts: [part] })),
    ...spans.map(({ start, end }) => ({ start, end, parts: [] })),
  ];
  const stretches: Stretch<Part>[] = [];
  for (const piece of pieces.sort(shortestFirst)) {
    const last = stretches.at(-1);
    if (last && piece.start < last.end) {
      last.end = Math.max(last.end, piece.end);
      last.parts.push(...piece.parts);
    } else {
      stretches.push(piece);
    }
  }
  return stretches;
}

/** Sorts by start, then by end, so an empty span precedes another with the same start. */
export function shortestFirst(a: Span, b: Span): number {
  return a.start - b.start || a.end - b.end;
}

/** Returns the index of the last range that starts at or before the offset. */
export function stretchAt(stretches: readonly Span[], offset: number): number {
  return countLeading(stretches.length, (index) => stretches[index].start <= offset) - 1;
}

/** Returns the parts whose boundaries change when they are written. */
export function movedParts<Part extends Span>({ start, end, parts }: Stretch<Part>): Part[] {
  return parts.filter((part, index) => index > 0 || part.start !== start || part.end !== end);
}
