import { close, openSync, readSync } from 'node:fs';
import type { FilePart } from '../io/cacheFile';
import { InputError } from '../util/problems';
import { countLeading } from '../text/span';

// Reads arrays that are either in memory or in a cache file. Most of a compiled knowledge base is
// accessed a few items at a time, so for a large one those arrays stay on disk.

export type StoredNumbers = Uint32Array | FilePart;

/** Like `PackedTexts`, but the arrays may be on disk. */
export interface StoredTexts {
  bytes: Uint8Array | FilePart;
  starts: StoredNumbers;
}

const NUMBER_SIZE = Uint32Array.BYTES_PER_ELEMENT;
const TEXTS_SCANNED_AT_ONCE = 1024;
const CACHE_IS_GONE = 'this cache file was changed while in use; load the knowledge base again';

const openFiles = new FinalizationRegistry((handle: number) => close(handle, () => undefined));

/** Returns the bytes from `from` up to `to`. The buffer is valid only until the next call. */
type ReadBytes = (from: number, to: number) => Buffer;

function memoryReader({ buffer, byteOffset }: Uint8Array): ReadBytes {
  return (from, to) => Buffer.from(buffer, byteOffset + from, to - from);
}

function fileReader({ file, position }: FilePart): ReadBytes {
  // The file stays open, so reads still work if the cache is deleted or rebuilt in the meantime.
  const handle = openCacheFile(file);
  let buffer = Buffer.alloc(0);
  const read: ReadBytes = (from, to) => {
    const length = to - from;
    buffer = length > buffer.length ? Buffer.alloc(length) : buffer;
    if (readSync(handle, buffer, 0, length, position + from) < length) {
      throw new InputError(file, undefined, CACHE_IS_GONE);
    }
    return buffer.subarray(0, length);
  };
  openFiles.register(read, handle);
  return read;
}

function openCacheFile(file: string): number {
  try {
    return openSync(file, 'r');
  } catch {
    throw new InputError(file, undefined, CACHE_IS_GONE);
  }
}

/** Reads numbers from memory or from a cache file. */
export class NumberReader {
  readonly length: number;
  private readonly source: Uint32Array | ReadBytes;

  constructor(numbers: StoredNumbers) {
    this.length = numbers.byteLength / NUMBER_SIZE;
    this.source = ArrayBuffer.isView(numbers) ? numbers : fileReader(numbers);
  }

  at(index: number): number {
    return typeof this.source === 'function' ? this.range(index, index + 1)[0] : this.source[index];
  }

  /** The returned array is valid only until the next read. */
  range(from: number, to: number): Uint32Array {
    if (typeof this.source !== 'function') {
      return this.source.subarray(from, to);
    }
    const { buffer, byteOffset } = this.source(NUMBER_SIZE * from, NUMBER_SIZE * to);
    return new Uint32Array(buffer, byteOffset, to - from);
  }
}

/** Reads the whole array into memory, for example to build an index. */
export function allNumbers(numbers: StoredNumbers): Uint32Array {
  const reader = new NumberReader(numbers);
  return reader.range(0, reader.length);
}

/** Reads texts from memory or from a cache file. */
export class TextReader {
  readonly count: number;
  private readonly readBytes: ReadBytes;
  private readonly starts: NumberReader;

  constructor({ bytes, starts }: StoredTexts) {
    this.readBytes = ArrayBuffer.isView(bytes) ? memoryReader(bytes) : fileReader(bytes);
    this.starts = new NumberReader(starts);
    this.count = this.starts.length - 1;
  }

  textAt(index: number): string {
    const bounds = this.starts.range(index, index + 2);
    return this.readBytes(bounds[0], bounds[1]).toString();
  }

  /** The indexes of the texts that contain `part`. It searches the bytes without decoding them. */
  containing(part: string): number[] {
    const wanted = Buffer.from(part);
    const found: number[] = [];
    for (let first = 0; first < this.count; first += TEXTS_SCANNED_AT_ONCE) {
      const end = Math.min(first + TEXTS_SCANNED_AT_ONCE, this.count);
      const starts = this.starts.range(first, end + 1);
      const bytes = this.readBytes(starts[0], starts[end - first]);
      for (let offset = bytes.indexOf(wanted); offset >= 0 && offset < bytes.length;) {
        const next = countLeading(starts.length, (text) => starts[text] - starts[0] <= offset);
        const textEnd = starts[next] - starts[0];
        if (offset + wanted.length <= textEnd) {
          found.push(first + next - 1);
        }
        offset = bytes.indexOf(wanted, textEnd);
      }
    }
    return found;
  }
}
