import { memoizeWeakly } from '../text/collections';
import { endsSentence } from '../text/sentences';
import { countLeading, type Span } from '../text/span';
import { wordsOf, type Word } from '../text/words';
import { stemOf } from './lookalikes/stems';
import type { Work } from './work';

export interface Token extends Word {
  stem: string;
  /** What stands between it and the word before, or nothing at the start of a sentence. */
  gap: string | undefined;
}

/** The words of the work's regions. Most steps want them, and they are cut once. */
export const tokensOf = memoizeWeakly(({ text, regions }: Work): Token[] =>
  regions.flatMap((region) =>
    wordsOf(text, region.start, region.end).map(({ start, end, folded }, index, words): Token => {
      const goesOn = index > 0 && !endsSentence(text, words[index - 1], start);
      return {
        start,
        end,
        folded,
        stem: stemOf(folded),
        gap: goesOn ? text.slice(words[index - 1].end, start) : undefined,
      };
    }),
  ),
);

/** Whether a word goes on with the phrase before it: no comma, bracket or sentence end is between them. */
export function isJoined(token: Token | undefined): token is Token {
  return (
    token?.gap !== undefined && (token.gap === ' ' || /^[\s'’\-\u2010-\u2013]*$/.test(token.gap))
  );
}

/** The indexes of the first token in a span and of the one after its last. */
export function tokensIn(
  tokens: readonly Token[],
  { start, end }: Span,
): [from: number, to: number] {
  return [
    countLeading(tokens.length, (index) => tokens[index].end <= start),
    countLeading(tokens.length, (index) => tokens[index].start < end),
  ];
}
