// A sidecar is compared with the disk and replaced at each decision. Fresh memory for megabytes
// would take longer to get than the rest of the decision, so one buffer is used again and again.
import { open } from 'node:fs/promises';
import { sum } from '../text/collections';
import { errorCode } from '../text/problems';
import { statIfExists } from './files';

/** Room to grow, so that the next decisions fit too. */
const GROWTH = 1.5;

let spare: Buffer | undefined;

function takeSpare(length: number): Buffer {
  // A small sidecar must not hold on to a large buffer.
  const fits =
    spare && spare.length >= length && spare.length <= 2 * GROWTH * length ? spare : undefined;
  spare = undefined;
  return fits ?? Buffer.allocUnsafeSlow(Math.ceil(GROWTH * length));
}

export function lengthOf(pieces: readonly Buffer[]): number {
  return sum(pieces.map(({ length }) => length));
}

/** Joins pieces, which may be parts of `old`. Nothing may use `old` or those parts afterwards. */
export function joinInPlaceOf(old: Buffer | undefined, pieces: readonly Buffer[]): Buffer {
  const joined = takeSpare(lengthOf(pieces));
  let length = 0;
  for (const piece of pieces) {
    length += piece.copy(joined, length);
  }
  // A small buffer may be a part of Node's pool.
  if (old && old.length >= Buffer.poolSize) {
    spare = Buffer.from(old.buffer, old.byteOffset);
  }
  return joined.subarray(0, length);
}

/** Whether a file has just these bytes, or is absent if there are none. */
export async function holds(file: string, expected: Buffer | undefined): Promise<boolean> {
  if (!expected) {
    return !(await statIfExists(file));
  }
  // One byte more shows a file that is longer.
  const buffer = takeSpare(expected.length + 1);
  try {
    return expected.equals(await readUpTo(expected.length, file, buffer));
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
