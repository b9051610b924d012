import { countLeading } from '../text/span';
import { nearKeys } from './nearKeys';
import { keysStartingWith, type PackedKeys } from './packed';
import type { SearchIndex } from './searchIndex';

/** Gives the indexes of the labels' words that a typed word may stand for. */
export type WordFinder = (words: PackedKeys, typed: string) => number[];

/** Fewer letters than this are inside too many words to mean anything. */
const MIN_INSIDE_LENGTH = 4;
/** Words past this many are not looked at: a pasted paragraph must not stall the search. */
const MAX_WORDS = 16;

/** How many slips a typed text may have. A swap of two letters counts as two. */
export function allowedDistance({ length }: string): number {
  if (length < 4) {
    return 0;
  }
  return length < 6 ? 1 : 2;
}

export const wordsStarting: WordFinder = (words, typed) => {
  const { from, to } = keysStartingWith(words, typed);
  return Array.from({ length: to - from }, (_, offset) => from + offset);
};

export const wordsHolding: WordFinder = (words, typed) => {
  if (typed.length < MIN_INSIDE_LENGTH) {
    return wordsStarting(words, typed);
  }
  const { units, starts } = words;
  const all = Buffer.from(units.buffer, units.byteOffset, units.byteLength);
  const find = (unit: number) => all.indexOf(typed, 2 * unit, 'utf16le') / 2;
  const found: number[] = [];
  for (let unit = find(0); unit >= 0; unit = find(unit + 1)) {
    const word = countLeading(starts.length, (index) => starts[index] <= unit) - 1;
    if (unit + typed.length <= starts[word + 1]) {
      found.push(word);
    }
  }
  return found;
};

/** Only a word that starts no label's word is taken for a slip. */
export const wordsNear: WordFinder = (words, typed) => {
  const starting = wordsStarting(words, typed);
  return starting.length > 0
    ? starting
    : nearKeys(words, typed, allowedDistance(typed)).map(({ key }) => key);
};

/** The label keys that have every typed word, in any order. The best come first. */
export function* keysWithWords(
  index: SearchIndex,
  typedWords: readonly string[],
  findWords: WordFinder,
): Generator<number> {
  const wanted = [...new Set(typedWords)].slice(0, MAX_WORDS);
  const wordsFound = new Uint8Array(index.order.length);
  for (const [count, typed] of wanted.entries()) {
    if (!countHolders(index, findWords(index.words, typed), wordsFound, count)) {
      return;
    }
  }
  yield* keysInOrder(index, (key) => wordsFound[key] === wanted.length);
}

/** Counts one more for each key that is at `count` and has one of the words. False if none is. */
function countHolders(index: SearchIndex, words: number[], counts: Uint8Array, count: number) {
  const { starts, keys } = index;
  let isAnyLeft = false;
  for (const word of words) {
    for (let holder = starts[word]; holder < starts[word + 1]; holder++) {
      if (counts[keys[holder]] === count) {
        counts[keys[holder]]++;
        isAnyLeft = true;
      }
    }
  }
  return isAnyLeft;
}

/** Walking all keys in their fixed order is quicker than sorting the many that pass. */
export function* keysInOrder(
  { order }: SearchIndex,
  passes: (key: number) => boolean,
): Generator<number> {
  let rank = nextRank(order, 0, passes);
  while (rank < order.length) {
    yield order[rank];
    rank = nextRank(order, rank + 1, passes);
  }
}

function nextRank(order: Uint32Array, from: number, passes: (key: number) => boolean): number {
  let rank = from;
  while (rank < order.length && !passes(order[rank])) {
    rank++;
  }
  return rank;
}
