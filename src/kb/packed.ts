import { countLeading } from '../text/span';
import { memoizeWeakly } from '../util/collections';
import { unitAt } from '../util/strings';
import { TextReader, type StoredTexts } from './stored';

// Stores a list of strings in two typed arrays. Unlike millions of JavaScript strings, these load
// quickly from a worker or a cache file and add no work for the garbage collector.

/** Concatenated UTF-8. Text `i` lies between `starts[i]` and `starts[i + 1]`. */
export interface PackedTexts {
  bytes: Uint8Array;
  starts: Uint32Array;
}

/** Packed texts that are distinct and sorted by code point, which allows binary search. */
export type PackedKeys = PackedTexts;

/** Sorted keys that are too many for memory. None of them has a zero byte. */
export interface KeysOnDisk extends StoredTexts {
  /**
   * The first `HEAD_LENGTH` bytes of each key, padded with zeros. They answer most steps of a search,
   * which then reads only a few pages.
   */
  heads: Uint8Array;
}

export type StoredKeys = PackedKeys | KeysOnDisk;

export const HEAD_LENGTH = 5;
const CACHED_PAGES_OF_KEYS = 4096;
/** Stands for the bytes after a key's last one, and sorts before every byte. */
export const END = -1;

/** The most UTF-8 bytes that one UTF-16 code unit can need. */
export const MAX_BYTES_OF_UNIT = 3;
const MAX_COPIED_LENGTH = 48;

/** Prefix sums of the lengths: item `i` lies between `starts[i]` and `starts[i + 1]`. */
export function startsOf(lengths: ArrayLike<number>): Uint32Array {
  const starts = new Uint32Array(lengths.length + 1);
  for (let index = 0; index < lengths.length; index++) {
    starts[index + 1] = starts[index] + lengths[index];
  }
  return starts;
}

/**
 * Like `buffer.write`, but copies short ASCII texts directly, which is faster. The text must fit.
 */
export function writeText(buffer: Buffer, text: string, start: number): number {
  const { length } = text;
  let units = length > MAX_COPIED_LENGTH ? 0x80 : 0;
  for (let index = 0; index < length && units < 0x80; index++) {
    const unit = unitAt(text, index);
    buffer[start + index] = unit;
    units |= unit;
  }
  return units < 0x80 ? length : buffer.write(text, start);
}

export function isPacked(keys: StoredKeys): keys is PackedKeys {
  return !('heads' in keys);
}

/** Reads sorted keys, wherever they are. */
export interface KeyReader {
  textAt(key: number): string;
  /** A byte of a key, or `END`. */
  byteAt(key: number, offset: number): number;
}

class PackedKeyReader extends TextReader implements KeyReader {
  constructor(private readonly keys: PackedKeys) {
    super(keys);
  }

  byteAt(key: number, offset: number): number {
    const { bytes, starts } = this.keys;
    const place = starts[key] + offset;
    return place < starts[key + 1] ? bytes[place] : END;
  }
}

class DiskKeyReader extends TextReader implements KeyReader {
  private readonly heads: Uint8Array;

  constructor(keys: KeysOnDisk) {
    super(keys, CACHED_PAGES_OF_KEYS);
    this.heads = keys.heads;
  }

  byteAt(key: number, offset: number): number {
    if (offset < HEAD_LENGTH) {
      return this.heads[HEAD_LENGTH * key + offset] || END;
    }
    const place = this.starts.at(key) + offset;
    if (place >= this.starts.at(key + 1)) {
      return END;
    }
    const located = this.bytes.locate(place, place + 1);
    return this.bytes.buffer[located];
  }
}

/** The one reader of these keys in this thread. The first call opens their file, if they have one. */
export const keyReaderOf = memoizeWeakly((keys: StoredKeys): KeyReader =>
  isPacked(keys) ? new PackedKeyReader(keys) : new DiskKeyReader(keys),
);

export function keyCount({ starts }: StoredKeys): number {
  return starts.byteLength / Uint32Array.BYTES_PER_ELEMENT - 1;
}

export function keyAt(keys: StoredKeys, index: number): string {
  return keyReaderOf(keys).textAt(index);
}

/** A range of indexes, from `from` up to but not including `to`. */
export interface Range {
  from: number;
  to: number;
}

/** The range of keys that start with `prefix`. A key that equals the prefix comes first. */
export function keysStartingWith(keys: StoredKeys, prefix: string): Range {
  const count = keyCount(keys);
  const reader = keyReaderOf(keys);
  const wanted = Buffer.from(prefix);
  return {
    from: countLeading(count, (index) => comparePrefix(reader, index, wanted) < 0),
    to: countLeading(count, (index) => comparePrefix(reader, index, wanted) <= 0),
  };
}

/** The index of a key, if it is among the keys. */
export function findKey(keys: StoredKeys, key: string): number | undefined {
  if (isPacked(keys)) {
    return findPackedKey(keys, key);
  }
  const reader = keyReaderOf(keys);
  const wanted = Buffer.from(key);
  const first = countLeading(keyCount(keys), (index) => comparePrefix(reader, index, wanted) < 0);
  return first < keyCount(keys) && reader.textAt(first) === key ? first : undefined;
}

let wantedBytes = Buffer.alloc(256);

/**
 * Binary search for a key's index. It allocates nothing, because linking calls it millions of
 * times.
 */
function findPackedKey({ bytes, starts }: PackedKeys, key: string): number | undefined {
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

function comparePrefix(keys: KeyReader, index: number, prefix: Uint8Array): number {
  for (let offset = 0; offset < prefix.length; offset++) {
    const difference = keys.byteAt(index, offset) - prefix[offset];
    if (difference !== 0) {
      return difference;
    }
  }
  return 0;
}
