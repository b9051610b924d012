import { nearKeys } from './nearKeys';
import { keyAt, keysStartingWith, type Range } from './packed';
import type { Searchable } from './searchHit';
import { wordsOfKey, type CompiledSearchIndex, type SearchIndex } from './searchIndex';
import { wordsWithPart } from './wordParts';

/** The indexed words that match a typed word. */
interface WordMatch {
  /** Their indexes. */
  find(): Range[];
  /** Whether an indexed word is among them. */
  has(word: string): boolean;
}

type WordFinder = (index: CompiledSearchIndex, typed: string) => WordMatch;

/** The minimum length for substring search. Shorter strings occur in too many words. */
const MIN_INSIDE_LENGTH = 4;
/** Further words are ignored, so that a pasted paragraph cannot stall the search. */
const MAX_WORDS = 16;
/** So few keys are read faster than the words for another typed one are found. */
const FEW_KEYS = 300;
/** Reading one key from disk takes about as long as so many postings. */
const POSTINGS_PER_KEY = 1000;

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
export const wordsStarting: WordFinder = ({ words }, typed) => ({
  find: () => [keysStartingWith(words, typed)],
  has: (word) => word.startsWith(typed),
});

/** Finds the words that contain the typed text. */
export const wordsContaining: WordFinder = (index, typed) =>
  typed.length < MIN_INSIDE_LENGTH
    ? wordsStarting(index, typed)
    : {
        find: () => wordsWithPart(index.words, index.filters, typed),
        has: (word) => word.includes(typed),
      };

/** Finds words by prefix, and falls back to edit distance only if the prefix matches nothing. */
export const wordsNear: WordFinder = (index, typed) => {
  const { words } = index;
  const { from, to } = keysStartingWith(words, typed);
  if (to > from) {
    return wordsStarting(index, typed);
  }
  const near = nearKeys(words, typed, allowedDistance(typed));
  const texts = new Set(near.map(({ key }) => keyAt(words, key)));
  return {
    find: () => near.map(({ key }) => ({ from: key, to: key + 1 })),
    has: (word) => texts.has(word),
  };
};

/**
 * Yields the label keys that match every typed word, in any order. The best come first. Postings are
 * intersected until it is cheaper to look for the other words in the keys that are left.
 */
export function* keysWithWords(
  { knowledgeBase, searchIndex: index }: Searchable,
  typedWords: readonly string[],
  findWords: WordFinder,
): Generator<number> {
  // A long word tends to be rare.
  const wanted = [...new Set(typedWords)].slice(0, MAX_WORDS).sort((a, b) => b.length - a.length);
  const { starts } = index.compiled;
  index.marks.clear();
  const unchecked: WordMatch[] = [];
  let [mark, left] = [0, Infinity];
  for (const typed of wanted) {
    const match = findWords(index.compiled, typed);
    const ranges = left > FEW_KEYS ? match.find() : undefined;
    const postings = ranges?.reduce((sum, { from, to }) => sum + starts[to] - starts[from], 0) ?? 0;
    if (!ranges || postings > POSTINGS_PER_KEY * left) {
      unchecked.push(match);
    } else if ((left = intersectPostings(index, ranges, mark++)) === 0) {
      return;
    }
  }
  for (const key of index.keysMarked(mark)) {
    const own =
      unchecked.length > 0 ? wordsOfKey(keyAt(knowledgeBase.compiled.labels.keys, key)) : [];
    if (unchecked.every((match) => own.some((word) => match.has(word)))) {
      yield key;
    }
  }
}

/** Increments the mark of each key that has `mark` and one of the words. Returns how many have. */
function intersectPostings(index: SearchIndex, words: Range[], mark: number) {
  const { starts } = index.compiled;
  let count = 0;
  for (const { from, to } of words) {
    for (const ranks of index.postings.pieces(starts[from], starts[to])) {
      count += index.marks.advance(ranks, mark);
    }
  }
  return count;
}
