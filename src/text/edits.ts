import type { Span } from './span';

/** Replaces a span of a text. */
export interface Edit extends Span {
  text: string;
}

export function applyEdit(text: string, edit: Edit): string {
  return text.slice(0, edit.start) + edit.text + text.slice(edit.end);
}

/** Whether an edit changes a span's own characters. Typing at either edge does not. */
export function changes(edit: Edit, span: Span): boolean {
  return edit.start < span.end && span.start < edit.end;
}

/** Where a span is after an edit. If the edit changes it, it takes in the new text. */
export function mapSpan(span: Span, edit: Edit): Span {
  const growth = edit.text.length - (edit.end - edit.start);
  if (changes(edit, span)) {
    return { start: Math.min(span.start, edit.start), end: Math.max(span.end, edit.end) + growth };
  }
  return span.start >= edit.end ? shiftSpan(span, growth) : span;
}

export function shiftSpan({ start, end }: Span, distance: number): Span {
  return { start: start + distance, end: end + distance };
}
