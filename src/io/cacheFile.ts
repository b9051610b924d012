// A cache file holds the length of its header, the header, a checksum, the bytes of each typed array,
// and another checksum. The header is the value as V8 serialises it, with a description in the place of
// each typed array. So an array is written without a copy, and is read straight into its own memory.
// A spool is not read at all. Its bytes are followed by the checksums of its pages, and only those count
// for the file's checksum.
import { createHash, type Hash } from 'node:crypto';
import { open, type FileHandle } from 'node:fs/promises';
import { DefaultSerializer, Deserializer } from 'node:v8';
import { checksumsOf, isIntact, PAGE_SIZE, type FilePart } from './pagedFile';
import { replaceSpools, Spool } from './spool';
import { writeAtomically } from './writer';

/** The size in bytes of the number that gives the header's length. */
const LENGTH_SIZE = 4;
/** The checksum guards against damage and not against forgery, so the quicker hash will do. */
const CHECKSUM = { algorithm: 'sha1', size: 20 };
/** Hashing this much blocks the editor's thread for about a millisecond. */
const CHUNK_SIZE = 2 ** 20;
/** Chunks that are read while an earlier one is hashed. */
const CHUNKS_AHEAD = 4;
/** Up to this size, damage in the parts that stay on disk is found while compiling again is still an option. */
const MAX_FULLY_CHECKED_SIZE = 100 * 2 ** 20;

type ArrayType = new (buffer: ArrayBufferLike) => ArrayBufferView;

const ARRAY_TYPES: ArrayType[] = [
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
];

export interface ReadOptions {
  /** The arrays come in shared memory, to be passed on to threads. */
  isShared?: boolean;
  /** The header is decoded in one step, so a thread that must stay responsive refuses a long one. */
  maxHeaderBytes?: number;
}

/** The spools in the value will each come back as a `FilePart`. */
export async function writeCacheFile(file: string, value: unknown) {
  const writer = new HeaderWriter();
  writer.writeHeader();
  writer.writeValue(replaceSpools(value, (spool) => writer.placeholderFor(spool)));
  const header = writer.releaseBuffer();
  const length = Buffer.alloc(LENGTH_SIZE);
  length.writeUInt32LE(header.length);
  const content = contentOf(Buffer.concat([length, header]), writer.arrays);
  await writeAtomically(file, content, { isDisposable: true });
}

class HeaderWriter extends DefaultSerializer {
  readonly arrays: (Uint8Array | Spool)[] = [];
  private readonly spools = new Map<ArrayBufferView, Spool>();

  /** V8 lets only typed arrays be written in a way of our own. */
  placeholderFor(spool: Spool): Uint8Array {
    const placeholder = new Uint8Array(0);
    this.spools.set(placeholder, spool);
    return placeholder;
  }

  _writeHostObject(array: ArrayBufferView): void {
    const type = ARRAY_TYPES.findIndex((arrayType) => array instanceof arrayType);
    if (type < 0) {
      throw new TypeError(`A ${array.constructor.name} cannot be written as bytes`);
    }
    const spool = this.spools.get(array);
    this.writeUint32(type);
    this.writeDouble((spool ?? array).byteLength);
    this.writeUint32(spool ? 1 : 0);
    this.arrays.push(spool ?? bytesOf(array));
  }
}

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function* contentOf(header: Uint8Array, arrays: (Uint8Array | Spool)[]): Generator<Uint8Array> {
  const hash = createHash(CHECKSUM.algorithm).update(header);
  yield header;
  yield hash.copy().digest();
  for (const array of arrays) {
    const checked = array instanceof Spool ? yield* pagesOf(array) : array;
    hash.update(checked);
    yield checked;
  }
  yield hash.digest();
}

/** Yields the content of a spool, and returns the checksums of its pages. */
function* pagesOf(spool: Spool): Generator<Uint8Array, Uint8Array> {
  const checksums = new Uint32Array(Math.ceil(spool.byteLength / PAGE_SIZE));
  let done = 0;
  for (const piece of spool.pieces()) {
    checksums.set(checksumsOf(piece), done / PAGE_SIZE);
    done += piece.length;
    yield piece;
  }
  return bytesOf(checksums);
}

/** Throws if the file is not there, or is not as it was written. */
export async function readCacheFile(
  file: string,
  { isShared = false, maxHeaderBytes = Infinity }: ReadOptions = {},
): Promise<unknown> {
  const handle = await open(file);
  try {
    const { size } = await handle.stat();
    const lengthBytes = await fill(handle, Buffer.alloc(LENGTH_SIZE), 0);
    const length = lengthBytes.readUInt32LE();
    if (length > Math.min(size, maxHeaderBytes)) {
      throw new Error(`The header of ${file} is too long`);
    }
    const header = await fill(handle, Buffer.alloc(length), LENGTH_SIZE);
    const hash = createHash(CHECKSUM.algorithm).update(lengthBytes).update(header);
    await verify(handle, hash, LENGTH_SIZE + length);
    const reader = new HeaderReader(file, header, isShared);
    reader.readHeader();
    const value: unknown = reader.readValue();
    refuseUnless(reader.end + CHECKSUM.size === size);
    await fillArrays(handle, reader.unread, hash);
    await verify(handle, hash, reader.end);
    for (const part of size <= MAX_FULLY_CHECKED_SIZE ? reader.parts : []) {
      await verifyPart(handle, part);
    }
    return value;
  } finally {
    await handle.close();
  }
}

/** Memory, and where its bytes lie in the file. */
interface Unread {
  bytes: Uint8Array;
  position: number;
}

async function fillArrays(handle: FileHandle, arrays: Unread[], hash: Hash): Promise<void> {
  const reading: Promise<Uint8Array>[] = [];
  for (const { bytes, position } of arrays) {
    for (let from = 0; from < bytes.length; from += CHUNK_SIZE) {
      const chunk = fill(handle, bytes.subarray(from, from + CHUNK_SIZE), position + from);
      // A failure is thrown where the chunk is awaited.
      chunk.catch(() => undefined);
      reading.push(chunk);
      for (const earlier of reading.splice(0, reading.length - CHUNKS_AHEAD)) {
        hash.update(await earlier);
      }
    }
  }
  (await Promise.all(reading)).forEach((chunk) => hash.update(chunk));
}

async function verify(handle: FileHandle, hash: Hash, position: number): Promise<void> {
  const stored = await fill(handle, Buffer.alloc(CHECKSUM.size), position);
  refuseUnless(hash.copy().digest().equals(stored));
}

async function verifyPart(handle: FileHandle, part: FilePart): Promise<void> {
  const chunk = new Uint8Array(Math.min(CHUNK_SIZE, part.byteLength));
  for (let from = 0; from < part.byteLength; from += CHUNK_SIZE) {
    const pages = chunk.subarray(0, part.byteLength - from);
    refuseUnless(isIntact(part, await fill(handle, pages, part.position + from), from));
  }
}

function refuseUnless(isAsWritten: boolean): void {
  if (!isAsWritten) {
    throw new Error('The cache file is damaged');
  }
}

/** Makes the typed arrays of a value, and leaves them empty. */
class HeaderReader extends Deserializer {
  readonly unread: Unread[] = [];
  readonly parts: FilePart[] = [];
  /** Where the arrays that have been described so far end in the file. */
  end: number;

  constructor(
    private readonly file: string,
    header: Uint8Array,
    private readonly isShared: boolean,
  ) {
    super(header);
    this.end = LENGTH_SIZE + header.length + CHECKSUM.size;
  }

  _readHostObject(): ArrayBufferView | FilePart {
    const ArrayType = ARRAY_TYPES[this.readUint32()];
    const byteLength = this.readDouble();
    const isSpool = this.readUint32() === 1;
    if (!isSpool) {
      return new ArrayType(this.bufferOf(byteLength));
    }
    const position = this.end;
    this.end += byteLength;
    const pages = Math.ceil(byteLength / PAGE_SIZE);
    const checksums = new Uint32Array(this.bufferOf(pages * Uint32Array.BYTES_PER_ELEMENT));
    const part = { file: this.file, position, byteLength, checksums };
    this.parts.push(part);
    return part;
  }

  private bufferOf(byteLength: number): ArrayBufferLike {
    const buffer = this.isShared ? new SharedArrayBuffer(byteLength) : new ArrayBuffer(byteLength);
    this.unread.push({ bytes: new Uint8Array(buffer), position: this.end });
    this.end += byteLength;
    return buffer;
  }
}

async function fill<Bytes extends Uint8Array>(handle: FileHandle, bytes: Bytes, position: number) {
  for (let done = 0; done < bytes.length;) {
    const { bytesRead } = await handle.read(bytes, done, bytes.length - done, position + done);
    if (bytesRead === 0) {
      throw new Error('The cache file is damaged: it ends too early');
    }
    done += bytesRead;
  }
  return bytes;
}
