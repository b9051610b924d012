import type { Sense } from '../kb/sense';
import type { Span } from '../text/span';
import type { PatternSettings } from './patterns';
import { allowsPunctuation, hasNoPunctuation, isBalanced, withBrackets } from './punctuation';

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

/** Takes brackets into a term, and leaves out the senses whose punctuation does not fit it. */
export function fitPunctuation(text: string, term: TermMatch, region: Span): TermMatch {
  const written = text.slice(term.start, term.end);
  if (hasNoPunctuation(written)) {
    return term;
  }
  const whole = withBrackets(text, term, region);
  const senses = term.senses.filter(
    (sense) => (whole || !isBalanced(sense.text)) && allowsPunctuation(sense.text, written),
  );
  const { start, end } = whole ?? term;
  return { start, end, senses, distance: term.distance };
}
