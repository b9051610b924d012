import { allowsCase } from '../../../kb/sense';
import { wordsOf } from '../../../text/words';
import type { MappingStrategy } from './strategy';

const MIN_LENGTH = 3;

/**
 * Accepts the longest labels that equal one token of the text, such as "TESTIN" for "TESTIN gene".
 */
export const wholeToken: MappingStrategy = {
  relation: 'hold the whole of',
  keep(hits, { words }) {
    const tokens = wordsOf(words).filter(({ folded }) => folded.length >= MIN_LENGTH);
    const held = hits.filter(({ sense }) => {
      const label = wordsOf(sense.text);
      return tokens.some(
        ({ folded, start, end }) =>
          label.length === 1 &&
          label[0].folded === folded &&
          allowsCase(sense, words.slice(start, end)),
      );
    });
    const longest = Math.max(...held.map(({ sense }) => sense.text.length));
    return held.filter(({ sense }) => sense.text.length === longest);
  },
};
