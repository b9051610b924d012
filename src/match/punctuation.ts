// Keys ignore punctuation. This module handles the cases where punctuation still affects a match.
import { isAscii, isWithoutSpaces } from '../text/characters';
import type { Span } from '../text/span';
import { wordsOf } from '../text/words';

const FULL_STOP = /^[.．]\S*\s/;
/** Punctuation that separates phrases. Hyphens and middle dots are excluded, as they join names. */
const PAUSE = /(?![\p{Pd}·・･])\p{P}/u;

interface Gap {
  before: string;
  /** The folded form of `before`. */
  folded: string;
  text: string;
  after: string;
}

function gapsOf(text: string): Gap[] {
  const words = wordsOf(text);
  return words.slice(1).map((next, index) => {
    const { start, end, folded } = words[index];
    return {
      before: text.slice(start, end),
      folded,
      text: text.slice(end, next.start),
      after: text.slice(next.start, next.end),
    };
  });
}

/** A fast check that lets most matches skip the other tests. */
export function hasNoPunctuation(written: string): boolean {
  return (
    /^[A-Za-z0-9 -]*$/.test(written) ||
    (!isAscii(written) && /^[\p{L}\p{N}\p{M} -]*$/u.test(written))
  );
}

/**
 * Whether the label also has each separating punctuation mark of the surface form. Only the label
 * can distinguish "John F. Kennedy" from "vitamin A. Deficiency is", or a name with a comma from
 * "東、京".
 */
export function allowsPunctuation(label: string, written: string): boolean {
  if (label === written || (isAscii(written) && !written.includes('.'))) {
    return true;
  }
  const labelHas = (mark: RegExp, { folded }: Gap) =>
    gapsOf(label).some((gap) => gap.folded === folded && mark.test(gap.text));
  return gapsOf(written).every((gap) => {
    if (isWithoutSpaces(gap.before) || isWithoutSpaces(gap.after)) {
      return !PAUSE.test(gap.text) || labelHas(PAUSE, gap);
    }
    return !FULL_STOP.test(gap.text) || isClearAbbreviation(gap) || labelHas(/[.．]/, gap);
  });
}

/** Whether a full stop clearly marks an abbreviation, as in "St. Louis" and "E. coli". */
function isClearAbbreviation({ before, after }: Gap): boolean {
  return /^\p{Lu}\p{Ll}/u.test(before) || (/^\p{Lu}/u.test(before) && /^\p{Ll}+$/u.test(after));
}

const OPENING = '([{（［｛「『【《';
const CLOSING = ')]}）］｝」』】》';
const BRACKETS = new RegExp(`[${(OPENING + CLOSING).replace(']', '\\]')}]`, 'g');

/** The brackets that must be added before and after a text to balance it. */
export interface MissingBrackets {
  before: string;
  after: string;
}

export function missingBrackets(text: string): MissingBrackets {
  let before = '';
  const unclosed: string[] = [];
  for (const bracket of text.match(BRACKETS) ?? []) {
    if (OPENING.includes(bracket)) {
      unclosed.push(CLOSING[OPENING.indexOf(bracket)]);
    } else if (unclosed.at(-1) === bracket) {
      unclosed.pop();
    } else if (CLOSING.includes(bracket)) {
      before = OPENING[CLOSING.indexOf(bracket)] + before;
    }
  }
  return { before, after: unclosed.reverse().join('') };
}

export function isBalanced(text: string): boolean {
  const { before, after } = missingBrackets(text);
  return before === '' && after === '';
}

/**
 * Extends a span to balance its brackets, as in "(R)-warfarin" and "anemia (mild)". Returns
 * undefined if the missing brackets are not directly adjacent to the span.
 */
export function withBrackets(
  text: string,
  words: Span,
  { before, after }: MissingBrackets,
  region: Span,
): Span | undefined {
  const start = words.start - before.length;
  const end = words.end + after.length;
  const isInside = start >= region.start && end <= region.end;
  const isThere = text.startsWith(before, start) && text.startsWith(after, words.end);
  return isInside && isThere ? { start, end } : undefined;
}
