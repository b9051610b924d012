import { countLeading } from '../text/span';
import { nearKeys } from './nearKeys';
import { keysStartingWith, type PackedKeys } from './packed';
import type { SearchIndex } from './searchIndex';

/** Returns the indexes of the indexed words that match a typed word. */
type WordFinder = (words: PackedKeys, typed: string) => number[];

/** The minimum length for substring search. Shorter strings occur in too many words. */
const MIN_INSIDE_LENGTH = 4;
/** Further words are ignored, so that a pasted paragraph cannot stall the search. */
const MAX_WORDS = 16;

/**
 * The edit distance allowed for a typed text of this length. A transposition counts as two edits.
 */
export function allowedDistance({ length }: string): number {
  if (length < 4) {
    return 0;
  }
  return length < 6 ? 1 : 2;
}

/** Finds the words that start with the typed text. */
export const wordsStarting: WordFinder = (words, typed) => {
  const { from, to } = keysStartingWith(words, typed);
  return new Array<number>(to - from).fill(from).map((first, offset) => first + offset);
};

/** Finds the words that contain the typed text. */
export const wordsContaining: WordFinder = (words, typed) => {
  if (typed.length < MIN_INSIDE_LENGTH) {
    return wordsStarting(words, typed);
  }
  const { bytes, starts } = words;
  const all = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const wanted = Buffer.from(typed);
  const found: number[] = [];
  for (let byte = all.indexOf(wanted); byte >= 0; byte = all.indexOf(wanted, byte + 1)) {
    const word = countLeading(starts.length, (index) => starts[index] <= byte) - 1;
    if (byte + wanted.length <= starts[word + 1]) {
      found.push(word);
    }
  }
  return found;
};

/** Finds words by prefix, and falls back to edit distance only if the prefix matches nothing. */
export const wordsNear: WordFinder = (words, typed) => {
  const starting = wordsStarting(words, typed);
  return starting.length > 0
    ? starting
    : nearKeys(words, typed, allowedDistance(typed)).map(({ key }) => key);
};

/** Yields the label keys that match every typed word, in any order. The best come first. */
export function* keysWithWords(
  index: SearchIndex,
  typedWords: readonly string[],
  findWords: WordFinder,
): Generator<number> {
  const wanted = [...new Set(typedWords)].slice(0, MAX_WORDS);
  const wordsFound = index.clearMarks();
  for (const [count, typed] of wanted.entries()) {
    if (!intersectPostings(index, findWords(index.compiled.words, typed), wordsFound, count)) {
      return;
    }
  }
  yield* index.keysMarked(wanted.length);
}

/**
 * Intersects postings: increments each key that is at `count` and has one of the words. Returns
 * whether any did.
 */
function intersectPostings(index: SearchIndex, words: number[], counts: Uint8Array, count: number) {
  const { starts } = index.compiled;
  let isAnyLeft = false;
  for (const word of words) {
    for (const ranks of index.postings.pieces(starts[word], starts[word + 1])) {
      for (let posting = 0; posting < ranks.length; posting++) {
        if (counts[ranks[posting]] === count) {
          counts[ranks[posting]]++;
          isAnyLeft = true;
        }
      }
    }
  }
  return isAnyLeft;
}
