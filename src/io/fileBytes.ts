// A sidecar is compared with the disk and replaced at each decision. Fresh memory for megabytes
// would take longer to get than the rest of the decision, so buffers are used again and again.
// They are shared memory, which goes to another thread without a copy, but is slow to be collected.
import { open } from 'node:fs/promises';
import { sum } from '../util/collections';
import { errorCode } from '../util/problems';
import { statIfExists } from './files';

/** One for each size. The sizes are powers of two, so that a sidecar that grows seldom needs another. */
const spares = new Map<number, Buffer>();

function takeSpare(length: number): Buffer {
  const size = 2 ** Math.ceil(Math.log2(length + 1));
  const spare = spares.get(size);
  spares.delete(size);
  return spare ?? Buffer.from(new SharedArrayBuffer(size));
}

/** For what `roomFor` gave. Nothing may use it or a part of it afterwards. */
export function recycle(bytes: Buffer | undefined): void {
  if (bytes) {
    spares.set(bytes.buffer.byteLength, Buffer.from(bytes.buffer));
  }
}

export function lengthOf(pieces: readonly Buffer[]): number {
  return sum(pieces.map(({ length }) => length));
}

/** Pieces and the room for them, so that the copying can be left to another thread. */
export interface Unjoined {
  pieces: readonly Uint8Array[];
  room: Uint8Array;
}

export function roomFor(pieces: readonly Buffer[]): Buffer {
  const length = lengthOf(pieces);
  return takeSpare(length).subarray(0, length);
}

/** Gives the room, filled. */
export function join({ pieces, room }: Unjoined): Buffer {
  const joined = asBuffer(room);
  let length = 0;
  for (const piece of pieces) {
    length += asBuffer(piece).copy(joined, length);
  }
  return joined;
}

/** A buffer arrives in another thread as a plain array of bytes. */
export function asBuffer({ buffer, byteOffset, byteLength }: Uint8Array): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

/** Whether a file has just these bytes, or is absent if there are none. */
export async function holds(file: string, expected: Uint8Array | undefined): Promise<boolean> {
  if (!expected) {
    return !(await statIfExists(file));
  }
  // One byte more shows a file that is longer.
  const buffer = takeSpare(expected.length + 1);
  try {
    return (await readUpTo(expected.length, file, buffer)).equals(expected);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') {
      throw error;
    }
    return false;
  } finally {
    recycle(buffer);
  }
}

/** The start of a file: `wanted` bytes or all that it has, and more if they come at one go. */
async function readUpTo(wanted: number, file: string, buffer: Buffer): Promise<Buffer> {
  const handle = await open(file);
  try {
    let length = 0;
    let bytesRead: number;
    do {
      ({ bytesRead } = await handle.read(buffer, length, buffer.length - length));
      length += bytesRead;
    } while (bytesRead > 0 && length < wanted);
    return buffer.subarray(0, length);
  } finally {
    await handle.close();
  }
}
