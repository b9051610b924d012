// An annotation is one line, so a span across a line break is written as fragments.
import type { Span } from '../../text/span';

/** The line breaks of Python's codecs module, which brat reads files with. */
// eslint-disable-next-line no-control-regex
const LINE_BREAK = /[\n\v\f\r\x1c-\x1e\x85\u2028\u2029]/;

/** Matches what either Python or JavaScript treats as white space. */
// eslint-disable-next-line no-control-regex
export const BLANKS = /[\s\x1c-\x1f\x85]+/g;

export function isBlank(text: string): boolean {
  return text.replace(BLANKS, '') === '';
}

export function onOneLine(text: string): string {
  return text.replace(BLANKS, (blanks) => (LINE_BREAK.test(blanks) ? ' ' : blanks));
}

/** Splits spans at line breaks, dropping each break and the white space around it, as brat does. */
export function splitAtLineBreaks(text: string, spans: Span[]): Span[] {
  const fragments: Span[] = [];
  for (const span of spans) {
    let { start } = span;
    for (const { 0: blanks, index } of text.slice(span.start, span.end).matchAll(BLANKS)) {
      if (LINE_BREAK.test(blanks)) {
        fragments.push({ start, end: span.start + index });
        start = span.start + index + blanks.length;
      }
    }
    fragments.push({ start, end: span.end });
  }
  return fragments.filter(({ start, end }) => start < end);
}

/** The reverse of `splitAtLineBreaks`. */
export function joinAtLineBreaks(text: string, fragments: Span[]): Span[] {
  const spans: Span[] = [];
  for (const fragment of fragments) {
    const last = spans.at(-1);
    const gap = last ? text.slice(last.end, fragment.start) : '';
    if (last && LINE_BREAK.test(gap) && isBlank(gap)) {
      last.end = fragment.end;
    } else {
      spans.push({ ...fragment });
    }
  }
  return spans;
}
