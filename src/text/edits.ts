import { withLineFeeds } from './offsets';
import type { Span } from './span';

/** Replaces a span of a text. */
export interface Edit extends Span {
  text: string;
}

export function applyEdit(text: string, edit: Edit): string {
  return text.slice(0, edit.start) + edit.text + text.slice(edit.end);
}

/** Whether an edit changes a span's characters. An insertion at either end does not. */
export function changes(edit: Edit, span: Span): boolean {
  return edit.start < span.end && span.start < edit.end;
}

/** Maps a span through an edit. If the edit changes the span, the result includes the new text. */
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

/**
 * Returns one edit that turns `from` into `to`. It excludes their common leading and trailing
 * lines.
 */
export function editBetween(from: string, to: string): Edit {
  const shorter = Math.min(from.length, to.length);
  let head = 0;
  while (head < shorter && from[head] === to[head]) {
    head++;
  }
  const start = from.slice(0, head).lastIndexOf('\n') + 1;
  let tail = 0;
  while (tail < shorter - start && from.at(-1 - tail) === to.at(-1 - tail)) {
    tail++;
  }
  const end = from.indexOf('\n', from.length - tail) + 1 || from.length;
  return { start, end, text: to.slice(start, to.length - (from.length - end)) };
}

/** Whether an edit replaces the whole text and changes nothing but line endings. */
export function changesLineEndings(text: string, edit: Edit): boolean {
  const isWhole = edit.start === 0 && edit.end === text.length;
  return isWhole && withLineFeeds(text) === withLineFeeds(edit.text);
}
