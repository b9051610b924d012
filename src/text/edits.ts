import { withLineFeeds } from './offsets';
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

/** One edit that turns a text into another. It leaves alone the lines that both start and end with. */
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

/** Whether an edit replaces a whole text by one that differs in its line endings at most. */
export function changesLineEndings(text: string, edit: Edit): boolean {
  const isWhole = edit.start === 0 && edit.end === text.length;
  return isWhole && withLineFeeds(text) === withLineFeeds(edit.text);
}
