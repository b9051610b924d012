import type { Span } from '../text/span';

/**
 * The spans without white space at their edges, which a mouse often selects with a word. A span of
 * nothing else stays as it is. Gives the same list if there is nothing to trim.
 */
export function trimmedSpans(text: string | undefined, spans: Span[]): Span[] {
  const hasBlankEdge = ({ start, end }: Span) =>
    text !== undefined && (isBlank(text, start) || isBlank(text, end - 1));
  return text !== undefined && spans.some(hasBlankEdge)
    ? spans.map((span) => trimmed(text, span))
    : spans;
}

function trimmed(text: string, span: Span): Span {
  let { start, end } = span;
  while (start < end && isBlank(text, start)) {
    start++;
  }
  while (start < end && isBlank(text, end - 1)) {
    end--;
  }
  return start < end ? { start, end } : span;
}

function isBlank(text: string, offset: number): boolean {
  return /\s/.test(text.charAt(offset));
}
