import { startsOf, type PackedKeys } from './packed';
import { sortKeys } from './sortKeys';

/** Lists of words with their inverted index. Lists are numbered in input order. */
interface WordLists {
  /** The distinct words. */
  words: PackedKeys;
  /** The words of list `i` lie between `partStarts[i]` and `partStarts[i + 1]`. */
  partStarts: Uint32Array;
  parts: Uint32Array;
  /** The lists that contain word `i` lie between `postingStarts[i]` and `postingStarts[i + 1]`. */
  postingStarts: Uint32Array;
  postings: Uint32Array;
}

/** Indexes lists of words. It flattens them as it reads, so that no array is kept for each list. */
export function indexWordLists(lists: Iterable<readonly string[]>): WordLists {
  const numbers = new Map<string, number>();
  const arrivals: number[] = [];
  const lengths: number[] = [];
  for (const list of lists) {
    lengths.push(list.length);
    for (const word of list) {
      let number = numbers.get(word);
      if (number === undefined) {
        number = numbers.size;
        numbers.set(word, number);
      }
      arrivals.push(number);
    }
  }
  const { keys: words, order } = sortKeys([...numbers.keys()]);
  const places = ranksOf(order);
  const parts = new Uint32Array(arrivals).map((number) => places[number]);
  const partStarts = startsOf(lengths);
  return { words, partStarts, parts, ...invertLists(partStarts, parts, numbers.size) };
}

/** Inverts a permutation: for each index, its position in `order`. */
export function ranksOf(order: Uint32Array): Uint32Array {
  const ranks = new Uint32Array(order.length);
  order.forEach((index, rank) => (ranks[index] = rank));
  return ranks;
}

/**
 * Builds the inverted index of the lists by a counting sort. Each part must be below `partCount`.
 */
export function invertLists(partStarts: Uint32Array, parts: Uint32Array, partCount: number) {
  const counts = new Uint32Array(partCount);
  parts.forEach((part) => counts[part]++);
  const postingStarts = startsOf(counts);
  const cursors = postingStarts.slice();
  const postings = new Uint32Array(parts.length);
  for (let list = 0; list < partStarts.length - 1; list++) {
    for (let place = partStarts[list]; place < partStarts[list + 1]; place++) {
      postings[cursors[parts[place]]++] = list;
    }
  }
  return { postingStarts, postings };
}
