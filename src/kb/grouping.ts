import { startsOf } from './packed';

// Counting sorts, which build every inverted index.

/** Lists of numbers. List `i` lies between `starts[i]` and `starts[i + 1]`. */
export interface NumberLists {
  starts: Uint32Array;
  values: Uint32Array;
}

/** Fills lists whose lengths are known, in any order of the lists. */
export class ListFiller {
  readonly lists: NumberLists;
  private readonly cursors: Uint32Array;

  constructor(lengths: ArrayLike<number>) {
    const starts = startsOf(lengths);
    this.lists = { starts, values: new Uint32Array(starts[lengths.length]) };
    this.cursors = starts.slice();
  }

  add(list: number, value: number): void {
    this.lists.values[this.cursors[list]++] = value;
  }
}

/** For each number below `groupCount`, the values at the places where `groups` has it, in order. */
export function groupValues(
  groups: Uint32Array,
  values: Uint32Array,
  groupCount: number,
): NumberLists {
  const filler = new ListFiller(tally(groups, groupCount));
  for (let place = 0; place < groups.length; place++) {
    filler.add(groups[place], values[place]);
  }
  return filler.lists;
}

/** For each number below `valueCount`, the lists that contain it, in order. */
export function invertLists({ starts, values }: NumberLists, valueCount: number): NumberLists {
  const filler = new ListFiller(tally(values, valueCount));
  for (let list = 0; list < starts.length - 1; list++) {
    for (let place = starts[list]; place < starts[list + 1]; place++) {
      filler.add(values[place], list);
    }
  }
  return filler.lists;
}

/** How often each number below `count` occurs. */
export function tally(numbers: Uint32Array, count: number): Uint32Array {
  const counts = new Uint32Array(count);
  for (let place = 0; place < numbers.length; place++) {
    counts[numbers[place]]++;
  }
  return counts;
}

/** Replaces each number by what `table` has at that index. */
export function renumber(numbers: Uint32Array, table: Uint32Array): Uint32Array {
  for (let place = 0; place < numbers.length; place++) {
    numbers[place] = table[numbers[place]];
  }
  return numbers;
}

/** Inverts a permutation: for each index, its position in `order`. */
export function ranksOf(order: Uint32Array): Uint32Array {
  const ranks = new Uint32Array(order.length);
  for (let rank = 0; rank < order.length; rank++) {
    ranks[order[rank]] = rank;
  }
  return ranks;
}
