import type { Sense } from '../kb/sense';
import type { Span } from '../text/span';
import type { PatternSettings } from './patterns';
import {
  allowsPunctuation,
  hasNoPunctuation,
  isBalanced,
  missingBrackets,
  withBrackets,
  type MissingBrackets,
} from './punctuation';

/** A term in the text, with the senses that it can have as it is written there. */
export interface TermMatch extends Span {
  /** Shared between the matches of one spelling, and never changed. */
  senses: Sense[];
  /** The number of edits from the senses' key: 0 for an exact match. */
  distance: number;
}

export interface PatternMatch extends Span {
  pattern: PatternSettings;
}

export type Match = TermMatch | PatternMatch;

/** What the punctuation within some written words allows, wherever they stand. */
export interface Punctuation {
  missing: MissingBrackets;
  senses: Sense[];
}

/** Nothing for words without punctuation. */
export function punctuationOf(written: string, senses: Sense[]): Punctuation | undefined {
  if (hasNoPunctuation(written)) {
    return undefined;
  }
  return {
    missing: missingBrackets(written),
    senses: senses.filter((sense) => allowsPunctuation(sense.text, written)),
  };
}

/** Takes brackets into a term, and leaves out the senses whose punctuation does not fit it. */
export function fitPunctuation(
  text: string,
  term: TermMatch,
  region: Span,
  punctuation = punctuationOf(text.slice(term.start, term.end), term.senses),
): TermMatch {
  if (!punctuation) {
    return term;
  }
  const whole = withBrackets(text, term, punctuation.missing, region);
  const senses = punctuation.senses.filter((sense) => whole || !isBalanced(sense.text));
  const { start, end } = whole ?? term;
  return { start, end, senses, distance: term.distance };
}
