import { Anchors, CONTEXT_REACH, type Placement } from '../text/anchor';
import { applyEdit, changes, mapSpan, shiftSpan, type Edit } from '../text/edits';
import { contains, extent, type Span } from '../text/span';

export interface Text {
  slice(start: number, end: number): string;
}

/** What is remembered of a mention whose words an edit has changed. */
export interface Loss {
  /** What the edits have left of the mention's place. It may be empty. */
  remains: Span;
  /** The mention's words as they were. */
  words: Excerpt;
  /** All that the edit removed, in case a paste or an undo brings it back. */
  removed?: Excerpt;
}

/** A piece of an earlier text, and a mention's spans counted from its start. */
export interface Excerpt {
  text: string;
  spans: Span[];
}

export function excerpt(text: Text, piece: Span, spans: Span[]): Excerpt {
  const whole = text.slice(piece.start, piece.end);
  const start = piece.end - whole.trimStart().length;
  return { text: whole.trim(), spans: spans.map((span) => shiftSpan(span, -start)) };
}

/** Like `mapSpan`, but a place within a long replacement does not spread over all of it. */
export function remainsOf(place: Span, edit: Edit): Span {
  const mapped = mapSpan(place, edit);
  const isWithin = edit.start < place.start || place.end < edit.end;
  if (!isWithin || !changes(edit, place) || !contains(edit, place)) {
    return mapped;
  }
  return { start: Math.min(place.start, mapped.end), end: Math.min(place.end, mapped.end) };
}

export function lossBy(edit: Edit, text: Text, spans: Span[]): Loss {
  const whole = extent(spans);
  return {
    remains: remainsOf(whole, edit),
    words: excerpt(text, whole, spans),
    removed: contains(edit, whole) ? excerpt(text, edit, spans) : undefined,
  };
}

/**
 * Finds mentions again in the text that replaces their words. After a reload or a formatter, the
 * new text usually holds the same words.
 */
export function findInReplacement(
  text: Text,
  edit: Edit,
  places: Span[][],
): (Placement | undefined)[] {
  if (places.length === 0 || edit.text === '') {
    return [];
  }
  const wholes = places.map(extent);
  const start = Math.max(
    0,
    wholes.reduce((least, span) => Math.min(least, span.start), edit.start) - CONTEXT_REACH,
  );
  const end = wholes.reduce((most, span) => Math.max(most, span.end), edit.end) + CONTEXT_REACH;
  const before = text.slice(start, end);
  const after = applyEdit(before, { ...shiftSpan(edit, -start), text: edit.text });

  const oldAnchors = new Anchors(before);
  const anchors = places.map((spans) =>
    oldAnchors.create(spans.map((span) => shiftSpan(span, -start))),
  );
  return new Anchors(after).place(anchors).map((placement, index) => {
    const spans = placement?.spans.map((span) => shiftSpan(span, start));
    const isInside = spans && contains(mapSpan(wholes[index], edit), extent(spans));
    return placement && isInside ? { spans, exact: placement.exact } : undefined;
  });
}
