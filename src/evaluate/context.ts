import type { Span } from '../text/span';
import type { Context } from './causes/types';

/** How much text is shown before and after a mention, in UTF-16 code units. */
const CONTEXT_LENGTH = 90;

export function textOrOffsets(text: string | undefined, { start, end }: Span): string {
  return text?.slice(start, end) || `characters ${start}–${end}`;
}

/** Returns the text around the spans, which may be in any order. */
export function contextOf(text = '', spans: Span[]): Context {
  const start = spans.reduce((least, span) => Math.min(least, span.start), Infinity);
  const end = spans.reduce((most, span) => Math.max(most, span.end), 0);
  const from = Math.max(0, start - CONTEXT_LENGTH);
  const to = end + CONTEXT_LENGTH;
  // Do not split a surrogate pair.
  const before = text.slice(isSurrogate(text, from, LOW) ? from + 1 : from, start);
  const after = text.slice(end, isSurrogate(text, to - 1, HIGH) ? to - 1 : to);
  return {
    start,
    before: from > 0 && before !== '' ? `…${before}` : before,
    mention: textOrOffsets(text, { start, end }),
    after: to < text.length ? `${after}…` : after,
  };
}

const HIGH = 0xd800;
const LOW = 0xdc00;

function isSurrogate(text: string, offset: number, half: typeof HIGH | typeof LOW): boolean {
  return offset < text.length && (text.charCodeAt(offset) & 0xfc00) === half;
}
