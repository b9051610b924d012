import { countLeading } from '../text/span';
import { unitAt } from '../util/strings';

// Stores a list of strings in two typed arrays. Unlike millions of JavaScript strings, these load
// quickly from a worker or a cache file and add no work for the garbage collector.

/** Concatenated UTF-8. Text `i` lies between `starts[i]` and `starts[i + 1]`. */
export interface PackedTexts {
  bytes: Uint8Array;
  starts: Uint32Array;
}

/** Packed texts that are distinct and sorted by code point, which allows binary search. */
export type PackedKeys = PackedTexts;

/** The most UTF-8 bytes that one UTF-16 code unit can need. */
const MAX_BYTES_OF_UNIT = 3;
const MAX_COPIED_LENGTH = 48;

/** Prefix sums of the lengths: item `i` lies between `starts[i]` and `starts[i + 1]`. */
export function startsOf(lengths: ArrayLike<number>): Uint32Array {
  const starts = new Uint32Array(lengths.length + 1);
  for (let index = 0; index < lengths.length; index++) {
    starts[index + 1] = starts[index] + lengths[index];
  }
  return starts;
}

/** Packs `count` texts. They are requested one at a time, so they need not all be in memory. */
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

/**
 * Like `buffer.write`, but copies short ASCII texts directly, which is faster. The text must fit.
 */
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

export function keyCount({ starts }: PackedKeys): number {
  return starts.length - 1;
}

export function keyAt({ bytes, starts }: PackedKeys, index: number): string {
  const length = starts[index + 1] - starts[index];
  return Buffer.from(bytes.buffer, bytes.byteOffset + starts[index], length).toString();
}

/**
 * Returns a faster `keyAt` for reading all keys. It decodes the buffer once and slices ASCII keys.
 */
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

/** A range of indexes, from `from` up to but not including `to`. */
export interface Range {
  from: number;
  to: number;
}

/** The range of keys that start with `prefix`. A key that equals the prefix comes first. */
export function keysStartingWith(keys: PackedKeys, prefix: string): Range {
  const count = keyCount(keys);
  const wanted = Buffer.from(prefix);
  return {
    from: countLeading(count, (index) => comparePrefix(keys, index, wanted) < 0),
    to: countLeading(count, (index) => comparePrefix(keys, index, wanted) <= 0),
  };
}

let wantedBytes = Buffer.alloc(256);

/**
 * Binary search for a key's index. It allocates nothing, because linking calls it millions of
 * times.
 */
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
