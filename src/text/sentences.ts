import type { Span } from './span';
import { unitAt } from '../util/strings';
import { WordReader } from './words';

/** Abbreviations whose full stop seldom ends a sentence. Initials are handled by `INITIAL`. */
const ABBREVIATIONS = new Set(
  (
    'al approx ca cf co corp dept dr eq fig figs ft gen gov inc jr ltd mr mrs ms mt no nos ' +
    'pp prof ref refs rev sen sp spp sr ssp st ste subsp var vol vs'
  ).split(' '),
);

const INITIAL = /^[\p{Lu}\p{Ll}]\p{M}*$/u;
const BLANK_LINE = /(\n|\r(?!\n)|[\x85\u2028])[^\r\n\x85\u2028]*[\r\n\x85\u2028]|[\f\u2029]/;
/** The start of a list item, or the separator between two table cells. */
const LAYOUT_BREAK = /[\r\n][ \t]*[-*•‣◦]\s|^[^\r\n\t]*\t[^\r\n]*$|\|/;
/** Sentence terminators of other scripts, such as "。" and "।", which need no following space. */
const OTHER_END_MARK = /(?![.!?．])\p{Sentence_Terminal}/u;
const END_MARK = /([.!?…．])[^\s,;:.!?…．]*\s/;
/** The punctuation between two sentences that belongs to the first. */
const CLOSING =
  /^[^\r\n\t|\p{Sentence_Terminal}…]*([\p{Sentence_Terminal}…][\p{Sentence_Terminal}…\p{Pe}\p{Pf}"']*)?/u;

/** For each ASCII code unit, whether it is printable and cannot end a sentence. */
const IS_PLAIN = Array.from(
  { length: 0x7f },
  (_, unit) => unit >= 0x20 && !'.!?|'.includes(String.fromCharCode(unit)),
);

/**
 * Whether a sentence ends between two adjacent words. A blank line, a new list item and a new table
 * cell also end a sentence; a single line break does not.
 */
export function endsSentence(text: string, before: Span, nextStart: number): boolean {
  if (isPlainGap(text, before.end, nextStart)) {
    return false;
  }
  const gap = text.slice(before.end, nextStart);
  if (gap === '. ') {
    return !isAbbreviation(text.slice(before.start, before.end));
  }
  const next = text.slice(nextStart, nextStart + 7);
  if (BLANK_LINE.test(gap) || LAYOUT_BREAK.test(gap) || OTHER_END_MARK.test(gap)) {
    return true;
  }
  // "+" and "#" are tokenised as words, but at the start of a line they open a list item or
  // heading.
  if (/^(\+|#+)\s/.test(next) && /[\r\n]/.test(gap)) {
    return true;
  }
  const word = text.slice(before.start, before.end);
  if (gap === '.' || gap === '．') {
    return !isAbbreviation(word) && startsSentenceWithoutSpace(gap, word, next);
  }
  // Capitalisation is ignored: a sentence may start with "p53", and some corpora are all lower
  // case.
  const mark = END_MARK.exec(gap);
  return mark !== null && !(isAbbreviation(word) && mark.index === 0 && /[.．]/.test(mark[1]));
}

/** Whether a sentence ends within a span. */
export function crossesSentences(text: string, { start, end }: Span): boolean {
  if (isPlainGap(text, start, end)) {
    return false;
  }
  let previous: Span | undefined;
  for (const reader = new WordReader(text, start, end); reader.next();) {
    if (previous && endsSentence(text, previous, reader.start)) {
      return true;
    }
    previous = { start: reader.start, end: reader.end };
  }
  return false;
}

/**
 * A fast path that avoids the regexes: most gaps are printable ASCII without a sentence terminator.
 */
function isPlainGap(text: string, start: number, end: number): boolean {
  for (let index = start; index < end; index++) {
    if (!IS_PLAIN[unitAt(text, index)]) {
      return false;
    }
  }
  return true;
}

/** Detects a missing space, as in "the lung.Cancer is", but not in "1.5" or "cancer.gov". */
function startsSentenceWithoutSpace(stop: string, word: string, next: string): boolean {
  if (stop === '．') {
    return !/^\p{N}/u.test(next);
  }
  return /\p{Ll}$/u.test(word.slice(-2)) && /^\p{Lu}\p{Ll}/u.test(next);
}

function isAbbreviation(word: string): boolean {
  return INITIAL.test(word) || ABBREVIATIONS.has(word.toLowerCase());
}

/** Splits a region into sentences. Each includes its closing punctuation and is trimmed. */
export function sentencesOf(text: string, region: Span): Span[] {
  const sentences: Span[] = [];
  let start = region.start;
  let previous: Span | undefined;
  for (const reader = new WordReader(text, region.start, region.end); reader.next();) {
    if (previous && endsSentence(text, previous, reader.start)) {
      const closing = CLOSING.exec(text.slice(previous.end, reader.start))?.[0] ?? '';
      const end = previous.end + closing.length;
      sentences.push(withoutOuterSpace(text, { start, end }));
      start = end;
    }
    previous = { start: reader.start, end: reader.end };
  }
  if (previous) {
    sentences.push(withoutOuterSpace(text, { start, end: region.end }));
  }
  return sentences;
}

/** Trims white space from both ends of a span. A span of only white space becomes empty. */
export function withoutOuterSpace(text: string, { start, end }: Span): Span {
  const rest = text.slice(start, end).trimStart();
  return { start: end - rest.length, end: end - rest.length + rest.trimEnd().length };
}
