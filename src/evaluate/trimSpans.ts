import type { Mention } from '../model/mention';
import { shiftSpan } from '../text/edits';
import type { Span } from '../text/span';

/**
 * Trims white space from both ends of each span, since a mouse selection often includes some. An
 * all-blank span is unchanged. Returns the same array if there is nothing to trim.
 */
export function trimmedSpans(text: string | undefined, spans: Span[]): Span[] {
  const hasBlankEdge = ({ start, end }: Span) =>
    text !== undefined && (isBlank(text, start) || isBlank(text, end - 1));
  return text !== undefined && spans.some(hasBlankEdge)
    ? spans.map((span) => trimmed(text, span))
    : spans;
}

/** Like `trimmedSpans`, but uses the mention's quoted words if the document has no text. */
export function trimmedSpansOf(text: string | undefined, { spans, quoted }: Mention): Span[] {
  if (text !== undefined) {
    return trimmedSpans(text, spans);
  }
  const { start, end } = spans[0];
  if (spans.length > 1 || quoted?.length !== end - start) {
    return spans;
  }
  const inQuote = trimmed(quoted, { start: 0, end: quoted.length });
  return inQuote.end - inQuote.start === quoted.length ? spans : [shiftSpan(inQuote, start)];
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
  const unit = text.charCodeAt(offset);
  // Most mentions start and end with a visible ASCII character, and this runs for all of them.
  return !(unit > 0x20 && unit < 0x7f) && /\s/.test(text.charAt(offset));
}
