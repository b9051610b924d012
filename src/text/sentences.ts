import type { Span } from './span';

/** Words whose full stop seldom ends a sentence. Single letters are initials, and count too. */
const ABBREVIATIONS = new Set(
  (
    'al approx ca cf co corp dept dr eq fig figs ft gen gov inc jr ltd mr mrs ms mt no nos ' +
    'pp prof ref refs rev sen sp spp sr ssp st ste subsp var vol vs'
  ).split(' '),
);

const BLANK_LINE = /(\n|\r(?!\n))[^\r\n]*[\r\n]|[\f\u2029]/;
/** The start of a list item, or the wall between two cells of a table. */
const LAYOUT_BREAK = /[\r\n][ \t]*[-*•‣◦]\s|^[^\r\n]*\t|\|/;
const FULL_WIDTH_END = /[。！？।॥؟]/;
const END_MARK = /([.!?…])[^\s,;:.!?…]*\s/;

/**
 * Whether a sentence ends in the gap between two neighbouring words. A blank line, a new list item
 * and a new table cell end one too; a lone line break does not.
 */
export function endsSentence(text: string, before: Span, nextStart: number): boolean {
  if (nextStart - before.end === 1 && text[before.end] === ' ') {
    return false;
  }
  const gap = text.slice(before.end, nextStart);
  if (BLANK_LINE.test(gap) || LAYOUT_BREAK.test(gap) || FULL_WIDTH_END.test(gap)) {
    return true;
  }
  const mark = END_MARK.exec(gap);
  if (!mark) {
    return false;
  }
  // Capitals are no guide: sentences start with "p53", and whole corpora come in lower case.
  const word = text.slice(before.start, before.end);
  const isAbbreviation = /^\p{L}$/u.test(word) || ABBREVIATIONS.has(word.toLowerCase());
  return !(isAbbreviation && mark[1] === '.' && mark.index === 0);
}
