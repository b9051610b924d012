import type { Span } from './span';

/** The spans without the blanks at their edges. One that is all blank, or outside the text, stays. */
export function trimSpans(text: string | undefined, spans: readonly Span[]): Span[] {
  return spans.map((span) => {
    const words = text?.slice(span.start, span.end) ?? '';
    const { length } = words.trim();
    if (length === 0 || length === words.length) {
      return span;
    }
    const start = span.start + words.length - words.trimStart().length;
    return { start, end: start + length };
  });
}
