// Where the words of a lost decision may have gone.
import type { Anchor } from '../text/anchor';
import { runTogether } from '../text/characters';
import { MIN_SIMILARITY, similarity, TELLING_LENGTH } from '../text/contexts';
import { editDistance } from '../text/distance';
import { shiftSpan } from '../text/edits';
import { extent, type Span } from '../text/span';
import { wordsOf } from '../text/words';
import type { AnnotationFile } from './annotationFile';
import type { AnchorProblem } from './anchorProblems';
import type { Excerpt } from './excerpts';
import type { StoredMention } from './storedMention';

/** Words with a smaller share of their characters left are other words. */
const MIN_LIKENESS = 0.5;
/** A word with so many of its characters left has only been spelt otherwise. */
const MIN_SPELLING_LIKENESS = 0.6;
/** How far from its offsets a mention's changed words are sought, if we did not see the edit. */
const SEARCH_REACH = 400;
const NEIGHBOUR_LENGTH = 12;
const SENTENCE_END = /[.!?]\s|[\n。！？]/;
const MAX_PLACES = 5;

export interface ChangedWords extends Span {
  /** They stand in the old context, and differ only as a mended typo or a plural does. */
  areRespelt: boolean;
}

/** The words that a lost mention's have been changed into, or replaced by. */
export function changedWords(
  file: AnnotationFile,
  { mentions, span }: AnchorProblem,
): ChangedWords | undefined {
  const text = file.currentText;
  const { anchor } = mentions[0].record;
  if (anchor.spans.length > 1) {
    return undefined;
  }
  const wordsAt = ({ start, end }: Span) => text.slice(start, end);
  const likenessAt = (place: Span) => groupingKey(anchor.text, wordsAt(place));
  const hasOldContext = (place: Span) =>
    similarity(anchor, file.anchors.create([place])) >= MIN_SIMILARITY;
  const [best] = [...betweenNeighbours(text, anchor, span), span]
    .map((place) => wholeWords(text, place))
    .filter(({ start, end }) => start < end && end - start <= 4 * anchor.text.length)
    .filter(
      (place) => likenessAt(place) >= MIN_LIKENESS || isBetweenNeighbours(text, anchor, place),
    )
    .sort((a, b) => likenessAt(b) - likenessAt(a));
  return (
    best && { ...best, areRespelt: hasOldContext(best) && isRespelling(anchor.text, wordsAt(best)) }
  );
}

/** What Problems marks, and a click there selects. It is empty where unrelated words have moved up. */
export function markedSpan(file: AnnotationFile, doubt: AnchorProblem): Span {
  const { start } = doubt.span;
  return doubt.kind === 'lost' ? (changedWords(file, doubt) ?? { start, end: start }) : doubt.span;
}

/** From 0 to 1. */
export function groupingKey(a: string, b: string): number {
  const [was, is] = [a, b].map((words) => Array.from(words.toLowerCase()));
  return 1 - editDistance(was, is) / Math.max(was.length, is.length, 1);
}

/** Shared words do not count, or "lung cancer" would be "breast cancer". Nor is "type 1" "type 2". */
function isRespelling(a: string, b: string): boolean {
  const [was, is] = [a, b].map((words) => wordsOf(words).map(({ folded }) => folded));
  const gone = was.filter((word) => !is.includes(word)).join('');
  const come = is.filter((word) => !was.includes(word)).join('');
  const digits = (words: string) => words.replace(/\D/g, '');
  return digits(gone) === digits(come) && groupingKey(gone, come) >= MIN_SPELLING_LIKENESS;
}

function neighboursOf(anchor: Anchor) {
  return {
    before: anchor.before.slice(-NEIGHBOUR_LENGTH).replace(/^[^]*\n/, ''),
    after: anchor.after.slice(0, NEIGHBOUR_LENGTH).split(/\n/)[0],
  };
}

function isBetweenNeighbours(text: string, anchor: Anchor, { start, end }: Span): boolean {
  const { before, after } = neighboursOf(anchor);
  return (
    /\p{L}/u.test(before + after) && text.endsWith(before, start) && text.startsWith(after, end)
  );
}

/** Stretches of the old length that follow what stood before the words, or precede what stood after. */
function betweenNeighbours(text: string, anchor: Anchor, near: Span): Span[] {
  const from = Math.max(0, near.start - SEARCH_REACH);
  const nearby = text.slice(from, near.end + SEARCH_REACH);
  const { before, after } = neighboursOf(anchor);
  const start = before && nearby.includes(before) && from + nearby.indexOf(before) + before.length;
  const end = after && nearby.includes(after) && from + nearby.indexOf(after);
  const { length } = anchor.text;
  const places = [
    start && end && { start, end },
    anchor.before === '' && end && { start: 0, end },
    start && { start, end: Math.min(text.length, start + length) },
    end && { start: Math.max(0, end - length), end },
  ];
  return places.filter((place) => typeof place === 'object');
}

function wholeWords(text: string, span: Span): Span {
  const splitsWord = (offset: number) =>
    runTogether(text.slice(Math.max(0, offset - 2), offset), text.slice(offset, offset + 2));
  const piece = text.slice(span.start, span.end);
  let start = span.end - piece.trimStart().length;
  let end = start + piece.trim().length;
  while (splitsWord(start)) {
    start--;
  }
  while (splitsWord(end)) {
    end++;
  }
  return { start, end };
}

/** A lost mention's places in the passage that was cut out with it, or else in its sentence, as a text now has them. */
export function placesInPassage({ loss, record }: StoredMention, text: string): Span[][] {
  const holdsOtherWords = ({ text: passage, spans }: Excerpt) => {
    const { start, end } = extent(spans);
    return /\p{L}/u.test(passage.slice(0, start) + passage.slice(end));
  };
  return (
    [loss?.removed, sentenceOf(record.anchor)]
      .filter((passage) => passage !== undefined)
      .filter(holdsOtherWords)
      .map((passage) => placesOf(passage, text))
      .find((places) => places.length > 0) ?? []
  );
}

/** As much of its sentence as an anchor has. */
function sentenceOf({ before, text, after, spans }: Anchor): Excerpt {
  const lead = before.split(SENTENCE_END).at(-1)?.trimStart() ?? '';
  const characters = Array.from(text);
  const offsetOf = (stored: number) =>
    lead.length + characters.slice(0, stored - spans[0].start).join('').length;
  return {
    text: lead + text + after.split(SENTENCE_END)[0],
    spans: spans.map(({ start, end }) => ({ start: offsetOf(start), end: offsetOf(end) })),
  };
}

function placesOf(passage: Excerpt, text: string): Span[][] {
  const places: Span[][] = [];
  let at = text.indexOf(passage.text);
  for (; at >= 0 && places.length < MAX_PLACES; at = text.indexOf(passage.text, at + 1)) {
    places.push(passage.spans.map((span) => shiftSpan(span, at)));
  }
  return places;
}

/** Whether a text seems a copy of another, such as a second annotator's, and so had its passages all along. */
export function isCopyOf(original: string, text: string): boolean {
  const whole = original.trim();
  const ends = [whole.slice(0, TELLING_LENGTH), whole.slice(-TELLING_LENGTH)];
  return whole.length >= TELLING_LENGTH && ends.some((end) => text.includes(end));
}
