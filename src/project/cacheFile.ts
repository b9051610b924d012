import { open, type FileHandle } from 'node:fs/promises';
import type { FilePart } from '../kb/stored';
import { LENGTH_SIZE, piecesOf, readOutline } from './outline';
import { writeAtomically } from './writer';

export interface ReadOptions {
  /** The arrays come in shared memory, to be passed on to threads. */
  isShared?: boolean;
  /** The outline is decoded at one go, so a thread that must stay responsive refuses a long one. */
  maxOutlineBytes?: number;
}

/** The typed arrays among `leftOnDisk` will come back as a `FilePart`. */
export async function writeCacheFile(file: string, value: unknown, leftOnDisk: readonly unknown[]) {
  await writeAtomically(file, piecesOf(value, leftOnDisk));
}

/** Throws if the file is not there or not whole. */
export async function readCacheFile(
  file: string,
  { isShared = false, maxOutlineBytes = Infinity }: ReadOptions = {},
): Promise<unknown> {
  const handle = await open(file);
  try {
    const { size } = await handle.stat();
    const length = (await fill(handle, Buffer.alloc(LENGTH_SIZE), 0)).readUInt32LE();
    if (length > Math.min(size, maxOutlineBytes)) {
      throw new Error(`The outline of ${file} is too long`);
    }
    const outline = await fill(handle, Buffer.alloc(length), LENGTH_SIZE);
    const { value, unread, end } = withEmptyArrays(file, outline, isShared);
    if (end !== size) {
      throw new Error(`${file} has ${size} bytes instead of ${end}`);
    }
    await Promise.all(unread.map(({ bytes, position }) => fill(handle, bytes, position)));
    return value;
  } finally {
    await handle.close();
  }
}

/** The value of an outline, where the bytes of its arrays lie in the file, and where the last one ends. */
function withEmptyArrays(file: string, outline: Uint8Array, isShared: boolean) {
  const unread: { bytes: Uint8Array; position: number }[] = [];
  let end = LENGTH_SIZE + outline.length;
  const value = readOutline(outline, ({ ArrayType, byteLength, isLeftOnDisk }) => {
    const position = end;
    end += byteLength;
    if (isLeftOnDisk) {
      return { file, position, byteLength } satisfies FilePart;
    }
    const buffer = isShared ? new SharedArrayBuffer(byteLength) : new ArrayBuffer(byteLength);
    unread.push({ bytes: new Uint8Array(buffer), position });
    return new ArrayType(buffer);
  });
  return { value, unread, end };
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
