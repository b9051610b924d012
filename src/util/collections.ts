export function addTo<Key, Value>(groups: Map<Key, Value[]>, key: Key, value: Value): void {
  const group = groups.get(key);
  if (group) {
    group.push(value);
  } else {
    groups.set(key, [value]);
  }
}

export function groupBy<Key, Value>(
  values: Iterable<Value>,
  keyOf: (value: Value) => Key,
): Map<Key, Value[]> {
  const groups = new Map<Key, Value[]>();
  for (const value of values) {
    addTo(groups, keyOf(value), value);
  }
  return groups;
}

/** Does what `flatMap` does for arrays, several times faster in V8. */
export function concatMap<Value, Item>(
  values: Iterable<Value>,
  itemsOf: (value: Value) => readonly Item[],
): Item[] {
  const all: Item[] = [];
  for (const value of values) {
    for (const item of itemsOf(value)) {
      all.push(item);
    }
  }
  return all;
}

/** `Array.fromAsync`, which Node 20 lacks. */
export async function collect<Item>(items: AsyncIterable<Item> | Iterable<Item>): Promise<Item[]> {
  const all: Item[] = [];
  for await (const item of items) {
    all.push(item);
  }
  return all;
}

/** Does what a spread does for a typed array, many times faster in V8. */
export function toArray(numbers: Uint32Array): number[] {
  const array = new Array<number>(numbers.length);
  for (let index = 0; index < numbers.length; index++) {
    array[index] = numbers[index];
  }
  return array;
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) {
    total += values[index];
  }
  return total;
}

const DEFAULT_CAPACITY = 50_000;

/** Caches results. The cache is cleared when it is full, so memory stays flat on any corpus. */
export function memoize<Key, Value>(
  compute: (key: Key) => Value,
  { capacity = DEFAULT_CAPACITY, keep = (key: Key) => key } = {},
): (key: Key) => Value {
  const results = new Map<Key, Value>();
  return (key) => {
    let result = results.get(key);
    if (result === undefined && !results.has(key)) {
      if (results.size >= capacity) {
        results.clear();
      }
      const kept = keep(key);
      result = compute(kept);
      results.set(kept, result);
    }
    return result as Value;
  };
}

/** V8 copies a shorter substring, and makes a longer one a view of the whole string. */
const MIN_SLICE_LENGTH = 13;

/** Returns a copy of a substring, which would otherwise keep the whole text in memory. */
export function detached(slice: string): string {
  return slice.length < MIN_SLICE_LENGTH
    ? slice
    : Buffer.from(slice, 'utf16le').toString('utf16le');
}

/** `memoize` for keys that are substrings of a text. It stores a copy of each key. */
export function memoizeWords<Value>(
  compute: (words: string) => Value,
  capacity = DEFAULT_CAPACITY,
): (words: string) => Value {
  return memoize(compute, { capacity, keep: detached });
}

/** Caches a result for each object, as long as that object lives. */
export function memoizeWeakly<Key extends object, Value>(
  compute: (key: Key) => Value,
): (key: Key) => Value {
  const results = new WeakMap<Key, Value>();
  return (key) => {
    let result = results.get(key);
    if (result === undefined) {
      result = compute(key);
      results.set(key, result);
    }
    return result;
  };
}

/** How many items in a row may have been taken out, for `mapAgain` to find its place again. */
const LOOKAHEAD = 8;

/**
 * Returns a `map` for lists that each differ little from the one before. It converts only the items
 * that the last list did not have, and does not touch the others.
 */
export function mapAgain<Item, Result>(convert: (item: Item) => Result) {
  let last: { items: readonly Item[]; results: Result[] } = { items: [], results: [] };
  return (items: readonly Item[]): Result[] => {
    if (items !== last.items) {
      last = { items, results: reusing(last.items, last.results, items, convert) };
    }
    return last.results;
  };
}

/** Copies the results of the lists' common start and end in one go, which is most of them. */
function reusing<Item, Result>(
  old: readonly Item[],
  known: Result[],
  items: readonly Item[],
  convert: (item: Item) => Result,
): Result[] {
  const [start, end] = commonEnds(old, items);
  const middle: Result[] = [];
  for (let index = start, next = start; index < items.length - end; index++) {
    const limit = Math.min(next + LOOKAHEAD, old.length);
    let at = next;
    while (at < limit && old[at] !== items[index]) {
      at++;
    }
    middle.push(at < limit ? known[at] : convert(items[index]));
    next = at < limit ? at + 1 : next;
  }
  return known.slice(0, start).concat(middle, known.slice(old.length - end));
}

/** How many items two lists share at their start, and how many of the others at their end. */
export function commonEnds<Item>(a: readonly Item[], b: readonly Item[]): [number, number] {
  const shortest = Math.min(a.length, b.length);
  let [start, end] = [0, 0];
  while (start < shortest && a[start] === b[start]) {
    start++;
  }
  while (start + end < shortest && a[a.length - 1 - end] === b[b.length - 1 - end]) {
    end++;
  }
  return [start, end];
}
