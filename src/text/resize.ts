import { withoutOuterSpace } from './sentences';
import { compareSpans, type Span } from './span';
import { wordsOf } from './words';
import { onRunningText } from './runningText';

export type Side = 'left' | 'right';

/** How far to look for the next word, in code units. */
const REACH = 200;

/**
 * Extends a mention's spans by one word on one side. Returns undefined if there is no such word.
 */
export function grow(text: string, spans: readonly Span[], side: Side): Span[] | undefined {
  return onRunningText(text, spans, (words, own) => growIn(words, own, side));
}

function growIn(text: string, spans: readonly Span[], side: Side): Span[] | undefined {
  if (side === 'left') {
    const [first, ...rest] = spans;
    const word = wordsOf(text, Math.max(0, first.start - REACH), first.start).at(-1);
    return word && [{ start: word.start, end: first.end }, ...rest];
  }
  const last = spans[spans.length - 1];
  const word = wordsOf(text, last.end, Math.min(text.length, last.end + REACH)).at(0);
  return (
    word && [...spans.slice(0, -1), withClosingBracket(text, { start: last.start, end: word.end })]
  );
}

/**
 * Removes one word from one side of a mention's spans. Returns undefined if only one word is left.
 */
export function shrink(text: string, spans: readonly Span[], side: Side): Span[] | undefined {
  return onRunningText(text, spans, (words, own) => shrinkIn(words, own, side));
}

function shrinkIn(text: string, spans: readonly Span[], side: Side): Span[] | undefined {
  const index = side === 'left' ? 0 : spans.length - 1;
  const { start, end } = spans[index];
  const words = wordsOf(text, start, end);
  if (words.length < 2) {
    return spans.length > 1 ? spans.toSpliced(index, 1) : undefined;
  }
  const shorter =
    side === 'left'
      ? { start: words[1].start, end }
      : withClosingBracket(text, { start, end: words[words.length - 2].end });
  return spans.with(index, shorter);
}

/** Extends a span over a following ")" if the span has an unclosed "(". */
export function withClosingBracket(text: string, { start, end }: Span): Span {
  const isOpen = text[end] === ')' && /\([^)]*$/.test(text.slice(start, end));
  return { start, end: isOpen ? end + 1 : end };
}

/**
 * Turns editor selections into a mention's spans: sorted, trimmed, and merged across white space.
 */
export function tidySpans(text: string, selections: readonly Span[]): Span[] {
  // Without a selection, an XML source need not be parsed.
  const filled = selections.filter(({ start, end }) => start < end);
  return filled.length > 0 ? onRunningText(text, filled, tidyIn) : [];
}

function tidyIn(text: string, selections: readonly Span[]): Span[] {
  const spans: Span[] = [];
  const trimmed = selections.map((selection) => withoutOuterSpace(text, selection));
  for (const span of trimmed.sort(compareSpans)) {
    const last = spans.at(-1);
    if (span.start >= span.end) {
      continue;
    }
    if (last && text.slice(last.end, span.start).trim() === '') {
      last.end = Math.max(last.end, span.end);
    } else {
      spans.push({ start: span.start, end: span.end });
    }
  }
  return spans;
}

/** The word that contains an offset or touches it. */
export function wordAt(text: string, offset: number): Span | undefined {
  const word = wordIn(text, offset);
  // A word of an XML source may go on behind a tag or a reference.
  const whole = (words: string, [{ start }]: readonly Span[]) =>
    [wordIn(words, start) ?? []].flat();
  return word && onRunningText(text, [word], whole).at(0);
}

function wordIn(text: string, offset: number): Span | undefined {
  const near = wordsOf(text, Math.max(0, offset - REACH), Math.min(text.length, offset + REACH));
  return near.findLast(({ start, end }) => start <= offset && offset <= end);
}
