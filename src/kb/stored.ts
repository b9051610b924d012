import { openPart, type ByteSource, type FilePart } from '../io/pagedFile';
import { Spool } from '../io/spool';
import { countLeading } from '../text/span';
import { Column } from '../util/column';

// Reads arrays that are either in memory or on disk. Most of a compiled knowledge base is accessed a
// few items at a time, so for a large one those arrays are never in memory: they are spools while it
// is compiled, and parts of the cache file afterwards.

export type StoredBytes = Uint8Array | Spool | FilePart;
export type StoredNumbers = Uint32Array | Spool | FilePart;

/** Like `PackedTexts`, but the arrays may be on disk. */
export interface StoredTexts {
  bytes: StoredBytes;
  starts: StoredNumbers;
}

/** Gets a text as the UTF-8 bytes from `from` up to `to`, which are valid only during the call. */
export type VisitText = (index: number, bytes: Buffer, from: number, to: number) => void;

const NUMBER_SIZE = Uint32Array.BYTES_PER_ELEMENT;
const TEXTS_SCANNED_AT_ONCE = 1024;
const NUMBERS_SCANNED_AT_ONCE = 2 ** 16;

class BytesInMemory implements ByteSource {
  readonly buffer: Buffer;

  constructor({ buffer, byteOffset, length }: Uint8Array) {
    this.buffer = Buffer.from(buffer, byteOffset, length);
  }

  locate(from: number): number {
    return from;
  }
}

function openBytes(bytes: StoredBytes, cachedPages?: number): ByteSource {
  if (ArrayBuffer.isView(bytes)) {
    return new BytesInMemory(bytes);
  }
  return bytes instanceof Spool ? bytes : openPart(bytes, cachedPages);
}

/** Reads numbers from memory or from disk. */
export class NumberReader {
  readonly length: number;
  private readonly array?: Uint32Array;
  private readonly source: ByteSource;

  constructor(numbers: StoredNumbers, cachedPages?: number) {
    this.length = numbers.byteLength / NUMBER_SIZE;
    this.array = ArrayBuffer.isView(numbers) ? numbers : undefined;
    this.source = openBytes(ArrayBuffer.isView(numbers) ? new Uint8Array(0) : numbers, cachedPages);
  }

  at(index: number): number {
    if (this.array) {
      return this.array[index];
    }
    const offset = this.source.locate(NUMBER_SIZE * index, NUMBER_SIZE * (index + 1));
    const { buffer } = this.source;
    // `readUInt32LE` spends most of its time on checks.
    const low = buffer[offset] | (buffer[offset + 1] << 8) | (buffer[offset + 2] << 16);
    return (low | (buffer[offset + 3] << 24)) >>> 0;
  }

  /** The returned array is valid only until the next read. */
  range(from: number, to: number): Uint32Array {
    if (this.array) {
      return this.array.subarray(from, to);
    }
    const offset = this.source.locate(NUMBER_SIZE * from, NUMBER_SIZE * to);
    const { buffer, byteOffset } = this.source.buffer;
    return new Uint32Array(buffer, byteOffset + offset, to - from);
  }

  /** A range of any length, in pieces that are each valid until the next read. */
  *pieces(from = 0, to = this.length): Generator<Uint32Array> {
    for (let start = from; start < to; start += NUMBERS_SCANNED_AT_ONCE) {
      yield this.range(start, Math.min(start + NUMBERS_SCANNED_AT_ONCE, to));
    }
  }
}

/** Reads texts from memory or from disk. */
export class TextReader {
  readonly bytes: ByteSource;
  readonly starts: NumberReader | Column;

  constructor(texts: { bytes: StoredBytes; starts: StoredNumbers | Column }, cachedPages?: number) {
    const { bytes, starts } = texts;
    this.bytes = openBytes(bytes, cachedPages);
    this.starts = starts instanceof Column ? starts : new NumberReader(starts, cachedPages);
  }

  get count(): number {
    return this.starts.length - 1;
  }

  textAt(index: number): string {
    const from = this.starts.at(index);
    const to = this.starts.at(index + 1);
    const offset = this.bytes.locate(from, to);
    return this.bytes.buffer.toString('utf8', offset, offset + to - from);
  }

  /** Visits all texts in order. The visitor must not read from this reader. */
  forEach(visit: VisitText): void {
    for (const { first, starts, bytes } of this.batches()) {
      const base = starts[0];
      for (let text = 0; text < starts.length - 1; text++) {
        visit(first + text, bytes, starts[text] - base, starts[text + 1] - base);
      }
    }
  }

  /** The indexes of the texts that contain `part`. It searches the bytes without decoding them. */
  containing(part: string): number[] {
    const wanted = Buffer.from(part);
    const found: number[] = [];
    for (const { first, starts, bytes } of this.batches()) {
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

  private *batches() {
    for (let first = 0; first < this.count; first += TEXTS_SCANNED_AT_ONCE) {
      const end = Math.min(first + TEXTS_SCANNED_AT_ONCE, this.count);
      const starts = this.starts.range(first, end + 1);
      const offset = this.bytes.locate(starts[0], starts[end - first]);
      const bytes = this.bytes.buffer.subarray(offset, offset + starts[end - first] - starts[0]);
      yield { first, starts, bytes };
    }
  }
}
