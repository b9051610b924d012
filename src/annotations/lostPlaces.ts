// Where the words of a lost decision may have gone.
import type { Anchor } from '../text/anchor';
import { runTogether } from '../text/characters';
import { MIN_SIMILARITY, similarity, MIN_DISTINCTIVE_LENGTH } from '../text/contexts';
import { editDistance } from '../text/distance';
import { shiftSpan } from '../text/edits';
import { extent, type Span } from '../text/span';
import { wordsOf } from '../text/words';
import type { AnnotatedFile } from './annotatedFile';
import type { AnchorProblem } from './anchorProblems';
import type { Excerpt } from './excerpts';
import type { StoredMention } from './storedMention';

/** Words that are less similar than this count as different words. */
const MIN_WORD_SIMILARITY = 0.5;
/** A word that is at least this similar counts as another spelling. */
const MIN_RESPELLING_SIMILARITY = 0.6;
/** How far from its old offsets we search for changed words, if the edit happened elsewhere. */
const SEARCH_REACH = 400;
const NEIGHBOUR_LENGTH = 12;
const SENTENCE_END = /[.!?]\s|[\n。！？]/;
const MAX_PLACES = 5;

export interface ChangedWords extends Span {
  /** True if the words stand in the old context, and differ only as a corrected typo or a plural does. */
  areRespelt: boolean;
}

/** Finds the words that have taken the place of a lost mention's words. */
export function changedWords(
  file: AnnotatedFile,
  { mentions, span }: AnchorProblem,
): ChangedWords | undefined {
  const text = file.currentText;
  const { anchor } = mentions[0].record;
  if (anchor.spans.length > 1) {
    return undefined;
  }
  const wordsAt = ({ start, end }: Span) => text.slice(start, end);
  const similarityAt = (place: Span) => spellingSimilarity(anchor.text, wordsAt(place));
  const hasOldContext = (place: Span) =>
    similarity(anchor, file.anchors.create([place])) >= MIN_SIMILARITY;
  const [best] = [...betweenNeighbours(text, anchor, span), span]
    .map((place) => wholeWords(text, place))
    .filter(({ start, end }) => start < end && end - start <= 4 * anchor.text.length)
    .filter(
      (place) =>
        similarityAt(place) >= MIN_WORD_SIMILARITY || isBetweenNeighbours(text, anchor, place),
    )
    .sort((a, b) => similarityAt(b) - similarityAt(a));
  return (
    best && { ...best, areRespelt: hasOldContext(best) && isRespelling(anchor.text, wordsAt(best)) }
  );
}

/** The span that Problems marks. It is empty if unrelated words have taken the mention's place. */
export function markedSpan(file: AnnotatedFile, problem: AnchorProblem): Span {
  const { start } = problem.span;
  return problem.kind === 'lost'
    ? (changedWords(file, problem) ?? { start, end: start })
    : problem.span;
}

/** One minus the normalised edit distance, ignoring case. */
export function spellingSimilarity(a: string, b: string): number {
  const [was, is] = [a, b].map((words) => Array.from(words.toLowerCase()));
  return 1 - editDistance(was, is) / Math.max(was.length, is.length, 1);
}

/** Compares only the words that differ, so "lung cancer" is no respelling of "breast cancer". Digits must be equal. */
function isRespelling(a: string, b: string): boolean {
  const [was, is] = [a, b].map((words) => wordsOf(words).map(({ folded }) => folded));
  const gone = was.filter((word) => !is.includes(word)).join('');
  const come = is.filter((word) => !was.includes(word)).join('');
  const digits = (words: string) => words.replace(/\D/g, '');
  return (
    digits(gone) === digits(come) && spellingSimilarity(gone, come) >= MIN_RESPELLING_SIMILARITY
  );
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

/** Candidate spans next to the text that stood before and after the lost words. */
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

/** Finds a lost mention in a text, by the passage that was cut out with it, or else by its sentence. */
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

/** The part of a mention's sentence that its anchor quotes. */
function sentenceOf({ before, text, after, spans }: Anchor): Excerpt {
  const opening = before.split(SENTENCE_END).at(-1)?.trimStart() ?? '';
  const characters = Array.from(text);
  const offsetOf = (stored: number) =>
    opening.length + characters.slice(0, stored - spans[0].start).join('').length;
  return {
    text: opening + text + after.split(SENTENCE_END)[0],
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

/**
 * Whether a text looks like a copy of another, such as a second annotator's. No passage was moved
 * there.
 */
export function isCopyOf(original: string, text: string): boolean {
  const whole = original.trim();
  const ends = [whole.slice(0, MIN_DISTINCTIVE_LENGTH), whole.slice(-MIN_DISTINCTIVE_LENGTH)];
  return whole.length >= MIN_DISTINCTIVE_LENGTH && ends.some((end) => text.includes(end));
}
