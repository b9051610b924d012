import { countLeading } from '../text/span';
import { nearKeys } from './nearKeys';
import { keyAt, keysStartingWith, type PackedKeys, type Range } from './packed';
import type { Searchable } from './searchHit';
import { wordsOfKey, type SearchIndex } from './searchIndex';

/** The indexed words that match a typed word. */
interface WordMatch {
  /** Their indexes. */
  find(): Range[];
  /** Whether an indexed word is among them. */
  has(word: string): boolean;
}

type WordFinder = (words: PackedKeys, typed: string) => WordMatch;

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
export const wordsStarting: WordFinder = (words, typed) => ({
  find: () => [keysStartingWith(words, typed)],
  has: (word) => word.startsWith(typed),
});

/** Finds the words that contain the typed text. */
export const wordsContaining: WordFinder = (words, typed) =>
  typed.length < MIN_INSIDE_LENGTH
    ? wordsStarting(words, typed)
    : { find: () => scanWords(words, typed), has: (word) => word.includes(typed) };

function scanWords({ bytes, starts }: PackedKeys, part: string): Range[] {
  const all = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const wanted = Buffer.from(part);
  const found: Range[] = [];
  for (let byte = all.indexOf(wanted); byte >= 0; byte = all.indexOf(wanted, byte + 1)) {
    const word = countLeading(starts.length, (index) => starts[index] <= byte) - 1;
    if (byte + wanted.length > starts[word + 1]) {
      continue;
    }
    const last = found.at(-1);
    if (last && last.to >= word) {
      last.to = word + 1;
    } else {
      found.push({ from: word, to: word + 1 });
    }
  }
  return found;
}

/** Finds words by prefix, and falls back to edit distance only if the prefix matches nothing. */
export const wordsNear: WordFinder = (words, typed) => {
  const { from, to } = keysStartingWith(words, typed);
  if (to > from) {
    return wordsStarting(words, typed);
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
  const { words, starts } = index.compiled;
  const marks = index.clearMarks();
  const unchecked: WordMatch[] = [];
  let [mark, left] = [0, Infinity];
  for (const typed of wanted) {
    const match = findWords(words, typed);
    const ranges = left > FEW_KEYS ? match.find() : undefined;
    const postings = ranges?.reduce((sum, { from, to }) => sum + starts[to] - starts[from], 0) ?? 0;
    if (!ranges || postings > POSTINGS_PER_KEY * left) {
      unchecked.push(match);
    } else if ((left = intersectPostings(index, ranges, marks, mark++)) === 0) {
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
function intersectPostings(index: SearchIndex, words: Range[], marks: Uint8Array, mark: number) {
  const { starts } = index.compiled;
  let count = 0;
  for (const { from, to } of words) {
    for (const ranks of index.postings.pieces(starts[from], starts[to])) {
      for (let posting = 0; posting < ranks.length; posting++) {
        if (marks[ranks[posting]] === mark) {
          marks[ranks[posting]]++;
          count++;
        }
      }
    }
  }
  return count;
}
