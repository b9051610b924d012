/** A range of text from `start` up to, but not including, `end`. */
export interface Span {
  start: number;
  end: number;
}

/** Spans that only touch do not overlap. */
export function overlaps(a: Span, b: Span): boolean {
  return a.start < b.end && b.start < a.end;
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** Sorts into text order, with the longer span first if two start at the same offset. */
export function compareSpans(a: Span, b: Span): number {
  return a.start - b.start || b.end - a.end;
}

/**
 * The span from the start of the first span to the end of the last. The input must be in text
 * order.
 */
export function extent(spans: readonly Span[]): Span {
  return { start: spans[0].start, end: spans[spans.length - 1].end };
}

/**
 * Whether two overlapping mentions are members of one list, as "inner … cells" and "outer cells"
 * are: one has a gap, and each has words that the other lacks.
 */
export function shareWords(a: readonly Span[], b: readonly Span[]): boolean {
  const hasOwn = (own: readonly Span[], other: readonly Span[]) =>
    own.some((span) => !other.some((piece) => contains(piece, span)));
  const [ofA, ofB] = [extent(a), extent(b)];
  return (
    a.length + b.length > 2 &&
    (ofA.start === ofB.start || ofA.end === ofB.end) &&
    hasOwn(a, b) &&
    hasOwn(b, a)
  );
}

/** A string key that is equal for equal lists of spans. */
export function spansKey(spans: readonly Span[]): string {
  return spans.length === 1 ? spanKey(spans[0]) : spans.map(spanKey).join(',');
}

function spanKey({ start, end }: Span): string {
  return `${start}-${end}`;
}

/** The text of the spans, joined by single spaces. */
export function quote(text: string, spans: readonly Span[]): string {
  const wordsUnder = ({ start, end }: Span) => text.slice(start, end);
  return spans.length === 1 ? wordsUnder(spans[0]) : spans.map(wordsUnder).join(' ');
}

/** Binary search: the number of items that pass `test`, given that all of those come first. */
export function countLeading(length: number, test: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(middle)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/** Whether two spans overlap or are adjacent. Unlike `overlaps`, this works for empty spans. */
export function touches(a: Span, b: Span): boolean {
  return a.start <= b.end && b.start <= a.end;
}

/** Merges overlapping and adjacent spans. The result is in text order. */
export function union(spans: readonly Span[]): Span[] {
  const stretches: Span[] = [];
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const last = stretches.at(-1);
    if (last && start <= last.end) {
      last.end = Math.max(last.end, end);
    } else {
      stretches.push({ start, end });
    }
  }
  return stretches;
}
