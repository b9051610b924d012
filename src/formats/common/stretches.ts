import { countLeading, type Span } from '../../text/span';

/** A section or sentence as it is written. */
export interface Stretch<Part> extends Span {
  /** The document's own that it was made from: several if they had to be joined, or none. */
  parts: Part[];
}

/**
 * KAZU's entities lie within a section, and SemText's terms within a sentence. This gives stretches
 * in text order and apart from each other, such that each part and each span lies within one.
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

/** Text order, in which an empty span comes before the one that starts there. */
export function shortestFirst(a: Span, b: Span): number {
  return a.start - b.start || a.end - b.end;
}

/** The index of the last stretch that starts at the offset or before it. */
export function stretchAt(stretches: readonly Span[], offset: number): number {
  return countLeading(stretches.length, (index) => stretches[index].start <= offset) - 1;
}

/** The parts that are not written with their own start and end. */
export function movedParts<Part extends Span>({ start, end, parts }: Stretch<Part>): Part[] {
  return parts.filter((part, index) => index > 0 || part.start !== start || part.end !== end);
}
