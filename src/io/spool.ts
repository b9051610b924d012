import { randomUUID } from 'node:crypto';
import { closeSync, mkdirSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileError } from '../util/problems';
import { openFiles, PagedFile, type ByteSource } from './pagedFile';
import { cacheFolder } from './userFolders';

const MEGABYTE = 2 ** 20;

/** The bytes that may stay in memory. Tests lower them, to send small data through files. */
export const MEMORY_LIMITS = {
  /** For an array of which a few items are read at a time. */
  seldomRead: 8 * MEGABYTE,
  /** For one that is searched or sorted. */
  oftenRead: 96 * MEGABYTE,
};

/** A spool with a file writes so much at a time. */
const BUFFERED_BYTES = MEGABYTE;

interface ScratchFile {
  path: string;
  handle: number;
  pages: PagedFile;
}

/**
 * A list of bytes that only grows. Past a limit it moves to a scratch file, which has no name and so
 * is gone however the process or thread ends. In a cache file, a spool becomes a `FilePart`.
 */
export class Spool implements ByteSource {
  buffer: Buffer;
  /** The bytes that are not in the file: those from `written` up to `byteLength`. */
  private tail = Buffer.alloc(0);
  private written = 0;
  private used = 0;
  private file?: ScratchFile;

  constructor(private readonly memoryLimit = MEMORY_LIMITS.seldomRead) {
    this.buffer = this.tail;
  }

  get byteLength(): number {
    return this.written + this.used;
  }

  /** Makes room for so many bytes in `buffer`, and returns where it starts. Then call `commit`. */
  reserve(length: number): number {
    if (this.used + length > this.tail.length) {
      this.makeRoom(length);
    }
    this.buffer = this.tail;
    return this.used;
  }

  /** Appends so many of the reserved bytes. */
  commit(length: number): void {
    this.used += length;
  }

  append(bytes: Uint8Array, from = 0, to = bytes.length): void {
    copyBytes(bytes, from, to, this.reserve(to - from), this.buffer);
    this.commit(to - from);
  }

  locate(from: number, to: number): number {
    if (!this.file || from >= this.written) {
      this.buffer = this.tail;
      return from - this.written;
    }
    if (to > this.written) {
      this.flush();
    }
    const offset = this.file.pages.locate(from, to);
    this.buffer = this.file.pages.buffer;
    return offset;
  }

  /** Ends the appending. Returns the content if it is within the limit, and otherwise the spool. */
  seal(): Uint8Array | Spool {
    return this.file || this.used > this.memoryLimit ? this.moveToFile() : this.readAll();
  }

  /** A copy of the content, in an array of the type that `seal` would give. */
  load(): ArrayBufferView {
    return this.readAll();
  }

  /** Frees the memory and the file at once. The spool is empty afterwards. */
  discard(): void {
    if (this.file) {
      openFiles.unregister(this);
      closeSync(this.file.handle);
    }
    this.file = undefined;
    this.buffer = this.tail = Buffer.alloc(0);
    this.written = this.used = 0;
  }

  /** The content in pieces of whole pages. Each is a copy, as a writer may still hold the last. */
  *pieces(): Generator<Uint8Array> {
    for (let from = 0; from < this.byteLength; from += BUFFERED_BYTES) {
      const length = Math.min(BUFFERED_BYTES, this.byteLength - from);
      const offset = this.locate(from, from + length);
      yield new Uint8Array(this.buffer.subarray(offset, offset + length));
    }
  }

  protected readAll(): Uint8Array {
    const all = new Uint8Array(this.byteLength);
    let end = 0;
    for (const piece of this.file ? this.pieces() : [this.tail.subarray(0, this.used)]) {
      all.set(piece, end);
      end += piece.length;
    }
    return all;
  }

  private moveToFile(): this {
    this.flush();
    this.buffer = this.tail = Buffer.alloc(0);
    return this;
  }

  private makeRoom(length: number): void {
    if (this.file || this.used + length > this.memoryLimit) {
      this.flush();
      const size = Math.max(length, Math.min(BUFFERED_BYTES, this.memoryLimit));
      this.tail = this.tail.length === size ? this.tail : Buffer.alloc(size);
    } else {
      const larger = Buffer.alloc(Math.min(2 * (this.used + length), this.memoryLimit));
      this.tail.copy(larger, 0, 0, this.used);
      this.tail = larger;
    }
  }

  private flush(): void {
    if (!this.file) {
      this.file = createScratchFile();
      openFiles.register(this, this.file.handle, this);
    }
    try {
      writeFileSync(this.file.handle, this.tail.subarray(0, this.used));
    } catch (error) {
      throw fileError(this.file.path, error);
    }
    this.written += this.used;
    this.used = 0;
    this.file.pages.growTo(this.written);
  }
}

/** A spool of unsigned 32-bit numbers. */
export class NumberSpool extends Spool {
  get length(): number {
    return this.byteLength / Uint32Array.BYTES_PER_ELEMENT;
  }

  push(value: number): void {
    const offset = this.reserve(Uint32Array.BYTES_PER_ELEMENT);
    const { buffer } = this;
    // `writeUInt32LE` spends most of its time on checks.
    buffer[offset] = value;
    buffer[offset + 1] = value >>> 8;
    buffer[offset + 2] = value >>> 16;
    buffer[offset + 3] = value >>> 24;
    this.commit(Uint32Array.BYTES_PER_ELEMENT);
  }

  sealNumbers(): Uint32Array | Spool {
    const sealed = this.seal();
    return sealed instanceof Spool ? sealed : new Uint32Array(sealed.buffer);
  }

  override load(): Uint32Array {
    return new Uint32Array(this.readAll().buffer);
  }
}

/** Moves numbers to a scratch file, unless they are few. */
export function spoolNumbers(numbers: Uint32Array): Uint32Array | Spool {
  const spool = new NumberSpool();
  const bytes = new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength);
  for (let from = 0; from < bytes.length; from += BUFFERED_BYTES) {
    spool.append(bytes, from, Math.min(from + BUFFERED_BYTES, bytes.length));
  }
  return spool.sealNumbers();
}

/** Up to this many bytes, a loop is faster than making a view for `set`. */
const MAX_LOOPED_BYTES = 64;

export function copyBytes(
  source: Uint8Array,
  from: number,
  to: number,
  offset: number,
  target: Uint8Array,
): void {
  if (to - from > MAX_LOOPED_BYTES) {
    target.set(new Uint8Array(source.buffer, source.byteOffset + from, to - from), offset);
    return;
  }
  for (let byte = from; byte < to; byte++) {
    target[offset++] = source[byte];
  }
}

/** The cache folder comes first, because the temporary one is often kept in memory. */
function createScratchFile(): ScratchFile {
  try {
    return createIn(cacheFolder());
  } catch {
    return createIn(tmpdir());
  }
}

function createIn(folder: string): ScratchFile {
  const path = join(folder, `referent-scratch-${randomUUID()}`);
  try {
    mkdirSync(folder, { recursive: true });
    const handle = openSync(path, 'ax+', 0o600);
    unlinkSync(path);
    const fill = (target: Buffer, from: number) => readSync(handle, target, 0, target.length, from);
    return { path, handle, pages: new PagedFile(fill, 0) };
  } catch (error) {
    throw fileError(path, error);
  }
}

/** Replaces the spools among the fields of nested plain objects. Objects without any are not copied. */
export function replaceSpools<Value>(value: Value, replace: (spool: Spool) => unknown): Value {
  if (value instanceof Spool) {
    return replace(value) as Value;
  }
  if (!(value instanceof Object) || Object.getPrototypeOf(value) !== Object.prototype) {
    return value;
  }
  let result = value;
  for (const [name, field] of Object.entries(value) as [string, unknown][]) {
    const replaced = replaceSpools(field, replace);
    result = Object.is(replaced, field) ? result : { ...result, [name]: replaced };
  }
  return result;
}
