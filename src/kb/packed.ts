import { countLeading } from '../text/span';

// Lists of strings in two typed arrays. Unlike millions of JavaScript strings, these move from a
// worker or a cache file at no cost and give the garbage collector nothing to do.

/** Item `i` lies between `starts[i]` and `starts[i + 1]`. */
export function startsOf(lengths: readonly number[]): Uint32Array {
  const starts = new Uint32Array(lengths.length + 1);
  lengths.forEach((length, index) => {
    starts[index + 1] = starts[index] + length;
  });
  return starts;
}

/** Strings that are only ever read whole, as UTF-8. */
export interface PackedTexts {
  bytes: Uint8Array;
  starts: Uint32Array;
}

export function packTexts(texts: readonly string[]): PackedTexts {
  const starts = startsOf(texts.map((text) => Buffer.byteLength(text)));
  const bytes = new Uint8Array(starts[texts.length]);
  const buffer = Buffer.from(bytes.buffer);
  texts.forEach((text, index) => buffer.write(text, starts[index]));
  return { bytes, starts };
}

export function textAt({ bytes, starts }: PackedTexts, index: number): string {
  const length = starts[index + 1] - starts[index];
  return Buffer.from(bytes.buffer, bytes.byteOffset + starts[index], length).toString();
}

/** Strings that are searched where they lie, as UTF-16 code units. */
export interface PackedKeys {
  units: Uint16Array;
  starts: Uint32Array;
}

export function packKeys(keys: readonly string[]): PackedKeys {
  const starts = startsOf(keys.map((key) => key.length));
  const units = new Uint16Array(starts[keys.length]);
  keys.forEach((key, index) => {
    for (let offset = 0; offset < key.length; offset++) {
      units[starts[index] + offset] = key.charCodeAt(offset);
    }
  });
  return { units, starts };
}

export function keyCount({ starts }: PackedKeys): number {
  return starts.length - 1;
}

export function keyAt({ units, starts }: PackedKeys, index: number): string {
  const length = starts[index + 1] - starts[index];
  const buffer = Buffer.from(units.buffer, units.byteOffset + 2 * starts[index], 2 * length);
  return buffer.toString('utf16le');
}

/** A run of indexes, from `from` up to but not including `to`. */
export interface Range {
  from: number;
  to: number;
}

/** In sorted keys, those that start with `prefix`. One that equals it comes first. */
export function keysStartingWith(keys: PackedKeys, prefix: string): Range {
  const count = keyCount(keys);
  return {
    from: countLeading(count, (index) => comparePrefix(keys, index, prefix) < 0),
    to: countLeading(count, (index) => comparePrefix(keys, index, prefix) <= 0),
  };
}

/** In sorted keys, the index of `key`. */
export function findKey(keys: PackedKeys, key: string): number | undefined {
  const { from, to } = keysStartingWith(keys, key);
  return from < to && keys.starts[from + 1] - keys.starts[from] === key.length ? from : undefined;
}

function comparePrefix({ units, starts }: PackedKeys, index: number, prefix: string): number {
  const start = starts[index];
  const length = Math.min(prefix.length, starts[index + 1] - start);
  for (let offset = 0; offset < length; offset++) {
    const difference = units[start + offset] - prefix.charCodeAt(offset);
    if (difference !== 0) {
      return difference;
    }
  }
  return length - prefix.length;
}

/** Sorts a map by key. The values of key `i` lie between `starts[i]` and `starts[i + 1]`. */
export function packGroups<Value>(groups: ReadonlyMap<string, Value[]>) {
  const sorted = [...groups.keys()].sort();
  const lists = sorted.map((key) => groups.get(key) ?? []);
  const starts = startsOf(lists.map((list) => list.length));
  return { keys: packKeys(sorted), starts, values: lists.flat() };
}
