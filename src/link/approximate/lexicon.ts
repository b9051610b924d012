import { greekAsNames } from '../../kb/curation/alphabets';
import { singularOf } from '../../kb/curation/english';
import { findKey } from '../../kb/packed';
import { WordTable } from '../../match/wordTable';
import { isAscii } from '../../text/characters';
import { memoize, memoizeWeakly } from '../../util/collections';
import { hashText } from '../../util/hash';
import { usualSubstitutes } from './labels';
import { mayHaveSum, phraseCount, type StemIndex } from './stemIndex';
import { stemmerOf } from './stems';
import { mayBeWordForm } from './wordForms';

/** A head word ends this fraction of all labels, and at least this many. */
const HEAD_SHARE = 0.01;
const MIN_ENDINGS = 3;

/** Precomputed facts about one word, which let the steps skip most positions in a text cheaply. */
export interface Lexeme {
  folded: string;
  stem: string;
  /** The word without an English plural ending. A Greek letter is spelt out. */
  singular: string;
  /** Whether the stem occurs in a label, not counting generated variants. */
  isInLabels: boolean;
  /** Whether the stem occurs in a label or in a generated variant. */
  isInVariants: boolean;
  /** Whether the word alone may be another form of a one-word label, as "retinal" is. */
  mayBeForm: boolean;
  /** Whether so many labels end in the stem that it names a kind of thing, as "cell" does. */
  isHead: boolean;
  /** The stem's hash. A phrase is identified by the sum of these, which ignores word order. */
  hash: number;
  /** For each confident substitute, how that sum changes if the substitute replaces the stem. */
  swaps: readonly number[];
  /** Whether `swaps` is non-empty. It rarely is, and this flag saves a memory access. */
  hasSwaps: boolean;
}

/** The cached table of lexemes for a stem index. */
export const lexiconOf = memoizeWeakly(
  (index: StemIndex) => new WordTable(memoize((folded: string) => describe(index, folded))),
);

/** A fast filter: false means that the words are certainly not a label or a term variant of one. */
export function mayBeLabel(index: StemIndex, words: readonly Lexeme[]): boolean {
  let sum = 0;
  for (let place = 0; place < words.length; place++) {
    const { folded, stem, hash } = words[place];
    // "a" is a stem or an article depending on its position, so the sum cannot rule it out.
    if (folded === 'a') {
      return true;
    }
    if (stem !== '' && !isRepeated(words, place)) {
      sum = (sum + hash) | 0;
    }
  }
  return sum === 0 || mayHaveSum(index, sum) || words.some((word) => maySwap(index, sum, word));
}

/** Compares the hashes first, which is faster. */
export function haveSameStem(a: Lexeme, b: Lexeme): boolean {
  return a.hash === b.hash && a.stem === b.stem;
}

/** Whether an earlier word has the same stem as the word at `place`. */
function isRepeated(words: readonly Lexeme[], place: number): boolean {
  for (let other = 0; other < place; other++) {
    if (haveSameStem(words[other], words[place])) {
      return true;
    }
  }
  return false;
}

/** Whether the hash sum may be a label's after replacing this word by one of its substitutes. */
function maySwap(index: StemIndex, sum: number, { hasSwaps, swaps }: Lexeme): boolean {
  return hasSwaps && swaps.some((change) => mayHaveSum(index, (sum + change) | 0));
}

function describe(index: StemIndex, folded: string): Lexeme {
  const stem = stemmerOf(index.language).stemOf(folded);
  const hash = hashText(stem);
  const swaps = usualSubstitutes(index, stem).map((other) => (hashText(other) - hash) | 0);
  const number = findKey(index.stems, stem);
  const isInLabels = number !== undefined;
  return {
    folded,
    stem,
    singular: singularOf(isAscii(folded) ? folded : greekAsNames(folded).trim()),
    isInLabels,
    isInVariants: isInLabels || findKey(index.variantStems, stem) !== undefined,
    mayBeForm: mayBeWordForm(index, folded, stem),
    isHead:
      isInLabels && index.endings[number] >= Math.max(MIN_ENDINGS, HEAD_SHARE * phraseCount(index)),
    hash,
    swaps,
    hasSwaps: swaps.length > 0,
  };
}
