import { countLeading } from '../text/span';
import { unitAt } from '../util/strings';
import { orderOfTexts } from './sortTexts';

// Lists of strings in two typed arrays. Unlike millions of JavaScript strings, these move from a
// worker or a cache file at no cost and give the garbage collector nothing to do.

/** As UTF-8. Text `i` lies between `starts[i]` and `starts[i + 1]`. */
export interface PackedTexts {
  bytes: Uint8Array;
  starts: Uint32Array;
}

/** Texts that are searched where they lie. They are distinct, and sorted by code point. */
export type PackedKeys = PackedTexts;

/** The most that UTF-8 takes for one UTF-16 code unit. */
const MAX_BYTES_OF_UNIT = 3;
const MAX_COPIED_LENGTH = 48;

/** Item `i` lies between `starts[i]` and `starts[i + 1]`. */
export function startsOf(lengths: ArrayLike<number>): Uint32Array {
  const starts = new Uint32Array(lengths.length + 1);
  for (let index = 0; index < lengths.length; index++) {
    starts[index + 1] = starts[index] + lengths[index];
  }
  return starts;
}

/** Asks for one text at a time, so that they need not all exist at once. */
export function packTexts(count: number, textOf: (index: number) => string): PackedTexts {
  const starts = new Uint32Array(count + 1);
  let buffer = Buffer.alloc(0);
  for (let index = 0; index < count; index++) {
    const text = textOf(index);
    const start = starts[index];
    const needed = start + MAX_BYTES_OF_UNIT * text.length;
    if (needed > buffer.length) {
      const larger = Buffer.alloc(2 * needed);
      buffer.copy(larger, 0, 0, start);
      buffer = larger;
    }
    starts[index + 1] = start + writeText(buffer, text, start);
  }
  return { bytes: new Uint8Array(buffer.subarray(0, starts[count])), starts };
}

/** As `buffer.write`, whose call takes longer than copying a short text in ASCII. There must be room. */
function writeText(buffer: Buffer, text: string, start: number): number {
  const { length } = text;
  let units = length > MAX_COPIED_LENGTH ? 0x80 : 0;
  for (let index = 0; index < length && units < 0x80; index++) {
    const unit = unitAt(text, index);
    buffer[start + index] = unit;
    units |= unit;
  }
  return units < 0x80 ? length : buffer.write(text, start);
}

/** Packs distinct keys. `order` has, for each packed key, its index in `keys`. */
export function sortKeys(keys: readonly string[]): { keys: PackedKeys; order: Uint32Array } {
  const unsorted = packTexts(keys.length, (index) => keys[index]);
  const order = orderOfTexts(unsorted);
  const bytes = new Uint8Array(unsorted.bytes.length);
  const starts = new Uint32Array(keys.length + 1);
  let end = 0;
  order.forEach((key, place) => {
    for (let byte = unsorted.starts[key]; byte < unsorted.starts[key + 1]; byte++) {
      bytes[end++] = unsorted.bytes[byte];
    }
    starts[place + 1] = end;
  });
  return { keys: { bytes, starts }, order };
}

export function packKeys(keys: readonly string[]): PackedKeys {
  return sortKeys(keys).keys;
}

/** Sorts a map by key. The values of key `i` lie between `starts[i]` and `starts[i + 1]`. */
export function packGroups<Value>(groups: ReadonlyMap<string, readonly Value[]>) {
  const { keys, order } = sortKeys([...groups.keys()]);
  const lists = [...groups.values()];
  const starts = new Uint32Array(lists.length + 1);
  const values: Value[] = [];
  order.forEach((group, key) => {
    for (const value of lists[group]) {
      values.push(value);
    }
    starts[key + 1] = values.length;
  });
  return { keys, starts, values };
}

export function keyCount({ starts }: PackedKeys): number {
  return starts.length - 1;
}

export function keyAt({ bytes, starts }: PackedKeys, index: number): string {
  const length = starts[index + 1] - starts[index];
  return Buffer.from(bytes.buffer, bytes.byteOffset + starts[index], length).toString();
}

/** As `keyAt`, for going over all keys. Decoding them at one go is quicker, where a byte is a character. */
export function keyReader(keys: PackedKeys): (index: number) => string {
  const { bytes, starts } = keys;
  const all = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  return (index) => {
    const start = starts[index];
    const end = starts[index + 1];
    let bits = 0;
    for (let byte = start; byte < end; byte++) {
      bits |= bytes[byte];
    }
    return bits < 0x80 ? all.slice(start, end) : keyAt(keys, index);
  };
}

/** A run of indexes, from `from` up to but not including `to`. */
export interface Range {
  from: number;
  to: number;
}

/** The keys that start with `prefix`. One that equals it comes first. */
export function keysStartingWith(keys: PackedKeys, prefix: string): Range {
  const count = keyCount(keys);
  const wanted = Buffer.from(prefix);
  return {
    from: countLeading(count, (index) => comparePrefix(keys, index, wanted) < 0),
    to: countLeading(count, (index) => comparePrefix(keys, index, wanted) <= 0),
  };
}

let wantedBytes = Buffer.alloc(256);

/** Linking asks for millions, so it makes neither a buffer nor a function for each. */
export function findKey({ bytes, starts }: PackedKeys, key: string): number | undefined {
  if (wantedBytes.length < MAX_BYTES_OF_UNIT * key.length) {
    wantedBytes = Buffer.alloc(MAX_BYTES_OF_UNIT * key.length);
  }
  const wanted = wantedBytes;
  const wantedLength = writeText(wanted, key, 0);
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    const start = starts[middle];
    const length = starts[middle + 1] - start;
    const shared = Math.min(length, wantedLength);
    let offset = 0;
    while (offset < shared && bytes[start + offset] === wanted[offset]) {
      offset++;
    }
    const order = offset < shared ? bytes[start + offset] - wanted[offset] : length - wantedLength;
    if (order === 0) {
      return middle;
    }
    if (order < 0) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return undefined;
}

function comparePrefix({ bytes, starts }: PackedKeys, index: number, prefix: Uint8Array): number {
  const start = starts[index];
  const length = Math.min(prefix.length, starts[index + 1] - start);
  for (let offset = 0; offset < length; offset++) {
    const difference = bytes[start + offset] - prefix[offset];
    if (difference !== 0) {
      return difference;
    }
  }
  return length - prefix.length;
}
