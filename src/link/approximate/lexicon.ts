import { findKey } from '../../kb/packed';
import { WordTable } from '../../match/wordTable';
import { memoize, memoizeWeakly } from '../../util/collections';
import { hashText } from '../../util/hash';
import { usualSubstitutes } from './labels';
import { mayHaveSum, type StemIndex } from './stemIndex';
import { stemOf } from './stems';

/** What the labels say of one word. With it the steps rule out most places of a text at a glance. */
export interface Lexeme {
  folded: string;
  stem: string;
  /** Whether a label that someone wrote has the stem. */
  isInLabels: boolean;
  /** Whether a label or a generated variant of one has it. */
  isInVariants: boolean;
  /** The stem's part in the sum of a phrase's hashes. */
  hash: number;
  /** For each usual substitute, by how much that sum changes if it takes the stem's place. */
  swaps: readonly number[];
  /** Few have any, and this is seen without fetching the list from memory. */
  hasSwaps: boolean;
}

export const lexiconOf = memoizeWeakly(
  (index: StemIndex) => new WordTable(memoize((folded: string) => describe(index, folded))),
);

/** False only for words that are no label, neither as they are nor reworded. */
export function mayBeLabel(index: StemIndex, words: readonly Lexeme[]): boolean {
  let sum = 0;
  for (let place = 0; place < words.length; place++) {
    const { folded, stem, hash } = words[place];
    // Whether it is a stem depends on its place.
    if (folded === 'a') {
      return true;
    }
    if (stem !== '' && !isRepeated(words, place)) {
      sum = (sum + hash) | 0;
    }
  }
  return sum === 0 || mayHaveSum(index, sum) || words.some((word) => maySwap(index, sum, word));
}

/** The hashes come first, as they are quicker to compare. */
export function haveSameStem(a: Lexeme, b: Lexeme): boolean {
  return a.hash === b.hash && a.stem === b.stem;
}

/** Whether a word before this one has its stem. */
function isRepeated(words: readonly Lexeme[], place: number): boolean {
  for (let other = 0; other < place; other++) {
    if (haveSameStem(words[other], words[place])) {
      return true;
    }
  }
  return false;
}

/** Whether stems with this sum may be a label's once one of them is swapped for a substitute. */
function maySwap(index: StemIndex, sum: number, { hasSwaps, swaps }: Lexeme): boolean {
  return hasSwaps && swaps.some((change) => mayHaveSum(index, (sum + change) | 0));
}

function describe(index: StemIndex, folded: string): Lexeme {
  const stem = stemOf(folded);
  const hash = hashText(stem);
  const swaps = usualSubstitutes(index, stem).map((other) => (hashText(other) - hash) | 0);
  const isInLabels = findKey(index.stems, stem) !== undefined;
  return {
    folded,
    stem,
    isInLabels,
    isInVariants: isInLabels || findKey(index.variantStems, stem) !== undefined,
    hash,
    swaps,
    hasSwaps: swaps.length > 0,
  };
}
