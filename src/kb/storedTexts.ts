import { close, openSync, readSync } from 'node:fs';
import { InputError } from '../text/problems';
import { countLeading } from '../text/span';

/** A typed array that was left in a cache file, instead of being read into memory. */
export interface FilePart {
  file: string;
  position: number;
  byteLength: number;
}

/**
 * Packed texts that are only ever read whole and a few at a time. They are half of a compiled
 * knowledge base, so those of a large one stay on disk.
 */
export interface StoredTexts {
  bytes: Uint8Array | FilePart;
  starts: Uint32Array | FilePart;
}

const START_SIZE = Uint32Array.BYTES_PER_ELEMENT;
const TEXTS_SCANNED_AT_ONCE = 1024;
const CACHE_IS_GONE = 'this cache file was changed while in use; load the knowledge base again';

const openFiles = new FinalizationRegistry((handle: number) => close(handle, () => undefined));

/** Gives the bytes of an array from `from` up to `to`. They last until it is called again. */
type ReadBytes = (from: number, to: number) => Buffer;

function readerOf(array: ArrayBufferView | FilePart): ReadBytes {
  if (ArrayBuffer.isView(array)) {
    return (from, to) => Buffer.from(array.buffer, array.byteOffset + from, to - from);
  }
  // Opened at once and kept open, so that the cache may be deleted or made again meanwhile.
  const handle = openCacheFile(array.file);
  let buffer = Buffer.alloc(0);
  const read: ReadBytes = (from, to) => {
    const length = to - from;
    buffer = length > buffer.length ? Buffer.alloc(length) : buffer;
    if (readSync(handle, buffer, 0, length, array.position + from) < length) {
      throw new InputError(array.file, undefined, CACHE_IS_GONE);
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

/** Reads stored texts alike from memory and from disk. */
export class TextReader {
  readonly count: number;
  private readonly readBytes: ReadBytes;
  private readonly readStarts: ReadBytes;

  constructor({ bytes, starts }: StoredTexts) {
    this.count = starts.byteLength / START_SIZE - 1;
    this.readBytes = readerOf(bytes);
    this.readStarts = readerOf(starts);
  }

  textAt(index: number): string {
    const startOf = this.startsFrom(index, 1);
    return this.readBytes(startOf(0), startOf(1)).toString();
  }

  /** The indexes of the texts that hold `part`. Searching the bytes spares decoding them. */
  holding(part: string): number[] {
    const found: number[] = [];
    for (let first = 0; first < this.count; first += TEXTS_SCANNED_AT_ONCE) {
      const count = Math.min(TEXTS_SCANNED_AT_ONCE, this.count - first);
      const startOf = this.startsFrom(first, count);
      const base = startOf(0);
      const bytes = this.readBytes(base, startOf(count));
      for (let offset = bytes.indexOf(part); offset >= 0 && offset < bytes.length;) {
        const next = countLeading(count, (text) => startOf(text) - base <= offset);
        const end = startOf(next) - base;
        if (offset + Buffer.byteLength(part) <= end) {
          found.push(first + next - 1);
        }
        offset = bytes.indexOf(part, end);
      }
    }
    return found;
  }

  /** Where each of `count` texts starts, counted from `first`, and where the last one ends. */
  private startsFrom(first: number, count: number): (text: number) => number {
    const starts = this.readStarts(START_SIZE * first, START_SIZE * (first + count + 1));
    // Typed arrays are little-endian wherever VS Code runs.
    return (text) => starts.readUInt32LE(START_SIZE * text);
  }
}
