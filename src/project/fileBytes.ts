// A sidecar is compared with the disk and replaced at each decision. Fresh memory for megabytes
// would take longer to get than the rest of the decision, so one buffer is used again and again.
// All of it is shared memory, which goes to another thread without a copy.
import { open } from 'node:fs/promises';
import { sum } from '../text/collections';
import { errorCode } from '../text/problems';
import { readIfExists, statIfExists } from './files';

/** Room to grow, so that the next decisions fit too. */
const GROWTH = 1.5;

let spare: Buffer | undefined;

function takeSpare(length: number): Buffer {
  // A small sidecar must not hold on to a large buffer.
  const fits =
    spare && spare.length >= length && spare.length <= 2 * GROWTH * length ? spare : undefined;
  spare = undefined;
  return fits ?? Buffer.from(new SharedArrayBuffer(Math.ceil(GROWTH * length)));
}

/** For what `join` or `readShared` gave. Nothing may use it or a part of it afterwards. */
export function recycle(bytes: Buffer | undefined): void {
  spare = bytes && Buffer.from(bytes.buffer);
}

export function lengthOf(pieces: readonly Buffer[]): number {
  return sum(pieces.map(({ length }) => length));
}

export function join(pieces: readonly Buffer[]): Buffer {
  const joined = takeSpare(lengthOf(pieces));
  let length = 0;
  for (const piece of pieces) {
    length += piece.copy(joined, length);
  }
  return joined.subarray(0, length);
}

export async function readShared(file: string): Promise<Buffer | undefined> {
  const bytes = await readIfExists(file);
  return bytes && join([bytes]);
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
    spare = buffer;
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
