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

/** An occurrence of a label in the text, with the senses that its case and punctuation allow. */
export interface TermMatch extends Span {
  /** Shared by all matches with the same surface form, so it must not be modified. */
  senses: Sense[];
  /** The edit distance to the label's key: 0 for an exact match. */
  distance: number;
}

interface PatternMatch extends Span {
  pattern: PatternSettings;
}

export type Match = TermMatch | PatternMatch;

/**
 * The context-independent effect of a surface form's punctuation: open brackets and allowed senses.
 */
export interface Punctuation {
  missing: MissingBrackets;
  senses: Sense[];
}

/** Returns undefined for a surface form without punctuation. */
export function punctuationOf(written: string, senses: Sense[]): Punctuation | undefined {
  if (hasNoPunctuation(written)) {
    return undefined;
  }
  return {
    missing: missingBrackets(written),
    senses: senses.filter((sense) => allowsPunctuation(sense.text, written)),
  };
}

/** Extends a match to balance its brackets, and drops the senses whose punctuation does not fit. */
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
