// A cache file holds the length of its header, the header, the bytes of each typed array, and a
// checksum. The header is the value as V8 serialises it, with a description in the place of each typed
// array. So an array is written without a copy, and is read straight into its own memory, or not at all.
import { createHash } from 'node:crypto';
import { open, type FileHandle } from 'node:fs/promises';
import { DefaultSerializer, Deserializer } from 'node:v8';
import { writeAtomically } from './writer';

/** The size in bytes of the number that gives the header's length. */
const LENGTH_SIZE = 4;
/** The checksum guards against damage and not against forgery, so the quicker hash will do. */
const CHECKSUM = { algorithm: 'sha1', size: 20 };
/** Hashing this much blocks the editor's thread for about a millisecond. */
const CHUNK_SIZE = 2 ** 20;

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

/** A typed array that was left in a cache file, instead of being read into memory. */
export interface FilePart {
  file: string;
  position: number;
  byteLength: number;
}

export interface ReadOptions {
  /** The arrays come in shared memory, to be passed on to threads. */
  isShared?: boolean;
  /** The header is decoded in one step, so a thread that must stay responsive refuses a long one. */
  maxHeaderBytes?: number;
}

/** The typed arrays among `leftOnDisk` will come back as a `FilePart`. */
export async function writeCacheFile(file: string, value: unknown, leftOnDisk: readonly unknown[]) {
  const writer = new HeaderWriter(leftOnDisk);
  writer.writeHeader();
  writer.writeValue(value);
  const header = writer.releaseBuffer();
  const length = Buffer.alloc(LENGTH_SIZE);
  length.writeUInt32LE(header.length);
  await writeAtomically(file, withChecksum([length, header, ...writer.arrays]));
}

class HeaderWriter extends DefaultSerializer {
  readonly arrays: Uint8Array[] = [];

  constructor(private readonly leftOnDisk: readonly unknown[]) {
    super();
  }

  _writeHostObject(array: ArrayBufferView): void {
    const type = ARRAY_TYPES.findIndex((arrayType) => array instanceof arrayType);
    if (type < 0) {
      throw new TypeError(`A ${array.constructor.name} cannot be written as bytes`);
    }
    this.writeUint32(type);
    this.writeDouble(array.byteLength);
    this.writeUint32(Number(this.leftOnDisk.includes(array)));
    this.arrays.push(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
  }
}

function* withChecksum(pieces: Uint8Array[]): Generator<Uint8Array> {
  const hash = createHash(CHECKSUM.algorithm);
  for (const piece of pieces) {
    hash.update(piece);
    yield piece;
  }
  yield hash.digest();
}

/** Throws if the file is not there, or is not as it was written. */
export async function readCacheFile(
  file: string,
  { isShared = false, maxHeaderBytes = Infinity }: ReadOptions = {},
): Promise<unknown> {
  const handle = await open(file);
  try {
    const { size } = await handle.stat();
    const length = (await fill(handle, Buffer.alloc(LENGTH_SIZE), 0)).readUInt32LE();
    if (length > Math.min(size, maxHeaderBytes)) {
      throw new Error(`The header of ${file} is too long`);
    }
    await verify(handle, size - CHECKSUM.size);
    const header = await fill(handle, Buffer.alloc(length), LENGTH_SIZE);
    const reader = new HeaderReader(file, header, isShared);
    reader.readHeader();
    const value: unknown = reader.readValue();
    await Promise.all(reader.unread.map(({ bytes, position }) => fill(handle, bytes, position)));
    return value;
  } finally {
    await handle.close();
  }
}

/** The arrays that stay on disk are checked too: later there is no way back to compiling. */
async function verify(handle: FileHandle, end: number): Promise<void> {
  const hash = createHash(CHECKSUM.algorithm);
  const chunk = Buffer.allocUnsafe(Math.min(CHUNK_SIZE, end));
  for (let position = 0; position < end; position += CHUNK_SIZE) {
    hash.update(await fill(handle, chunk.subarray(0, end - position), position));
  }
  if (!hash.digest().equals(await fill(handle, Buffer.alloc(CHECKSUM.size), end))) {
    throw new Error('The cache file is damaged');
  }
}

/** Makes the typed arrays of a value, and leaves them empty. */
class HeaderReader extends Deserializer {
  /** The memory of each array, and where its bytes lie in the file. */
  readonly unread: { bytes: Uint8Array; position: number }[] = [];
  private end: number;

  constructor(
    private readonly file: string,
    header: Uint8Array,
    private readonly isShared: boolean,
  ) {
    super(header);
    this.end = LENGTH_SIZE + header.length;
  }

  _readHostObject(): ArrayBufferView | FilePart {
    const ArrayType = ARRAY_TYPES[this.readUint32()];
    const byteLength = this.readDouble();
    const isLeftOnDisk = this.readUint32() === 1;
    const position = this.end;
    this.end += byteLength;
    if (isLeftOnDisk) {
      return { file: this.file, position, byteLength };
    }
    const buffer = this.isShared ? new SharedArrayBuffer(byteLength) : new ArrayBuffer(byteLength);
    this.unread.push({ bytes: new Uint8Array(buffer), position });
    return new ArrayType(buffer);
  }
}

async function fill<Bytes extends Uint8Array>(handle: FileHandle, bytes: Bytes, position: number) {
  for (let done = 0; done < bytes.length;) {
    const { bytesRead } = await handle.read(bytes, done, bytes.length - done, position + done);
    if (bytesRead === 0) {
      throw new Error('The cache file ends too early');
    }
    done += bytesRead;
  }
  return bytes;
}
