// A cache file holds the pieces of a value, and then their checksum.
import { createHash } from 'node:crypto';
import { open, type FileHandle } from 'node:fs/promises';
import { LENGTH_SIZE, piecesOf, readHeader } from './serializedHeader';
import { writeAtomically } from './writer';

/** The checksum guards against damage and not against forgery, so the quicker hash will do. */
const CHECKSUM = { algorithm: 'sha1', size: 20 };
/** Hashing this much blocks the editor's thread for about a millisecond. */
const CHUNK_SIZE = 2 ** 20;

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
  await writeAtomically(file, withChecksum(piecesOf(value, leftOnDisk)));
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
    const { value, unread } = withEmptyArrays(file, header, isShared);
    await Promise.all(unread.map(({ bytes, position }) => fill(handle, bytes, position)));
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

/** Returns the value in a header, and where the bytes of its arrays lie in the file. */
function withEmptyArrays(file: string, header: Uint8Array, isShared: boolean) {
  const unread: { bytes: Uint8Array; position: number }[] = [];
  let end = LENGTH_SIZE + header.length;
  const value = readHeader(header, ({ ArrayType, byteLength, isLeftOnDisk }) => {
    const position = end;
    end += byteLength;
    if (isLeftOnDisk) {
      return { file, position, byteLength } satisfies FilePart;
    }
    const buffer = isShared ? new SharedArrayBuffer(byteLength) : new ArrayBuffer(byteLength);
    unread.push({ bytes: new Uint8Array(buffer), position });
    return new ArrayType(buffer);
  });
  return { value, unread };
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
