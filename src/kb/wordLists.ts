import { sortKeys, startsOf, type PackedKeys } from './packed';

/** Lists of words, and for each word the lists that hold it. Lists are numbered as they came. */
export interface WordLists {
  /** The distinct words. */
  words: PackedKeys;
  /** The words of list `i` lie between `partStarts[i]` and `partStarts[i + 1]`. */
  partStarts: Uint32Array;
  parts: Uint32Array;
  /** The lists that hold word `i`, likewise. */
  holderStarts: Uint32Array;
  holders: Uint32Array;
}

/** Numbers each word as it comes, so that millions of lists need no array of their own. */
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
  return { words, partStarts, parts, ...holdersOf(partStarts, parts, numbers.size) };
}

/** For each index, its place in `order`. */
export function ranksOf(order: Uint32Array): Uint32Array {
  const ranks = new Uint32Array(order.length);
  order.forEach((index, rank) => (ranks[index] = rank));
  return ranks;
}

/** Turns the lists inside out, by a counting sort. Each part is below `partCount`. */
export function holdersOf(partStarts: Uint32Array, parts: Uint32Array, partCount: number) {
  const counts = new Uint32Array(partCount);
  parts.forEach((part) => counts[part]++);
  const holderStarts = startsOf(counts);
  const cursors = holderStarts.slice();
  const holders = new Uint32Array(parts.length);
  for (let list = 0; list < partStarts.length - 1; list++) {
    for (let place = partStarts[list]; place < partStarts[list + 1]; place++) {
      holders[cursors[parts[place]]++] = list;
    }
  }
  return { holderStarts, holders };
}
