import type { Span } from './span';
import { unitAt } from '../util/strings';
import { WordReader } from './words';

/** Words whose full stop seldom ends a sentence. Single letters are initials, and count too. */
const ABBREVIATIONS = new Set(
  (
    'al approx ca cf co corp dept dr eq fig figs ft gen gov inc jr ltd mr mrs ms mt no nos ' +
    'pp prof ref refs rev sen sp spp sr ssp st ste subsp var vol vs'
  ).split(' '),
);

const INITIAL = /^[\p{Lu}\p{Ll}]\p{M}*$/u;
const BLANK_LINE = /(\n|\r(?!\n)|[\x85\u2028])[^\r\n\x85\u2028]*[\r\n\x85\u2028]|[\f\u2029]/;
/** The start of a list item, or the wall between two cells of a table. */
const LAYOUT_BREAK = /[\r\n][ \t]*[-*•‣◦]\s|^[^\r\n\t]*\t[^\r\n]*$|\|/;
/** The marks of other scripts, such as "。" and "।", need no space after them. */
const OTHER_END_MARK = /(?![.!?．])\p{Sentence_Terminal}/u;
const END_MARK = /([.!?…．])[^\s,;:.!?…．]*\s/;
/** The part of a gap that still belongs to the sentence before it. */
const CLOSING =
  /^[^\r\n\t|\p{Sentence_Terminal}…]*([\p{Sentence_Terminal}…][\p{Sentence_Terminal}…\p{Pe}\p{Pf}"']*)?/u;

/** By code unit. */
const IS_PLAIN = Array.from(
  { length: 0x7f },
  (_, unit) => unit >= 0x20 && !'.!?|'.includes(String.fromCharCode(unit)),
);

/**
 * Whether a sentence ends in the gap between two neighbouring words. A blank line, a new list item
 * and a new table cell end one too; a lone line break does not.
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
  // "+" and "#" are words, but at the start of a line they open a list item or a heading.
  if (/^(\+|#+)\s/.test(next) && /[\r\n]/.test(gap)) {
    return true;
  }
  const word = text.slice(before.start, before.end);
  if (gap === '.' || gap === '．') {
    return !isAbbreviation(word) && startsSentenceWithoutSpace(gap, word, next);
  }
  // Capitals are no guide: sentences start with "p53", and whole corpora come in lower case.
  const mark = END_MARK.exec(gap);
  return mark !== null && !(isAbbreviation(word) && mark.index === 0 && /[.．]/.test(mark[1]));
}

/** Nearly all gaps are printable ASCII without a mark that could end a sentence, and need no pattern. */
function isPlainGap(text: string, start: number, end: number): boolean {
  for (let index = start; index < end; index++) {
    if (!IS_PLAIN[unitAt(text, index)]) {
      return false;
    }
  }
  return true;
}

/** "the lung.Cancer is" has lost a space; "1.5" and "cancer.gov" have not. */
function startsSentenceWithoutSpace(stop: string, word: string, next: string): boolean {
  if (stop === '．') {
    return !/^\p{N}/u.test(next);
  }
  return /\p{Ll}$/u.test(word.slice(-2)) && /^\p{Lu}\p{Ll}/u.test(next);
}

function isAbbreviation(word: string): boolean {
  return INITIAL.test(word) || ABBREVIATIONS.has(word.toLowerCase());
}

/** A region cut wherever `endsSentence` says so. Each has its punctuation, and no space around it. */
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

/** Only white space gives an empty span. */
export function withoutOuterSpace(text: string, { start, end }: Span): Span {
  const rest = text.slice(start, end).trimStart();
  return { start: end - rest.length, end: end - rest.length + rest.trimEnd().length };
}
