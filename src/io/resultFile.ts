// Hands a large value to another process through a file. A message is decoded in one step, which for
// an evaluation of 100,000 mentions would block the receiver for seconds.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { throwIfCancelled } from '../util/cancelling';
import { CACHE_SUFFIX } from './cache';
import { cacheFolder } from './userFolders';
import { readCacheFile, writeCacheFile } from './cacheFile';
import { deserializeValue, serializeValue, type Serialized } from './serialized';

/** So many items of an array are decoded in a few milliseconds. */
const CHUNK_LENGTH = { objects: 250, primitives: 20_000 };

/** A small value itself, or the file that holds a large one. */
export type PackedResult = { value: unknown } | { file: string };

interface Content {
  /** The value, with its long arrays left empty. */
  value: unknown;
  /** The items of those arrays. Serialising keeps identity, so `array` is the very one in `value`. */
  chunks: { array: unknown[]; items: Serialized<unknown[]> }[];
}

/** Writes a value that has typed or long arrays to the cache folder, or else to the temporary folder. */
export async function packResult(value: unknown): Promise<PackedResult> {
  const { content, hasTypedArrays } = splitLongArrays(value);
  return hasTypedArrays || content.chunks.length > 0
    ? writeIn(cacheFolder(), content).catch(() => writeIn(tmpdir(), content))
    : { value };
}

/** Returns the value and removes its file. Typed arrays come in shared memory, so threads get them without a copy. */
export async function unpackResult(packed: PackedResult, signal?: AbortSignal): Promise<unknown> {
  if ('value' in packed) {
    return packed.value;
  }
  const reading = readCacheFile(packed.file, { isShared: true });
  const { value, chunks } = (await reading.finally(() => removeFolderOf(packed.file))) as Content;
  for (const { array, items } of chunks) {
    await setImmediate();
    throwIfCancelled(signal);
    deserializeValue(items).forEach((item) => array.push(item));
  }
  return value;
}

function splitLongArrays(whole: unknown): { content: Content; hasTypedArrays: boolean } {
  const chunks: Content['chunks'] = [];
  let hasTypedArrays = false;
  function copy(value: unknown): unknown {
    hasTypedArrays ||= ArrayBuffer.isView(value);
    if (!Array.isArray(value)) {
      return isPlainObject(value)
        ? Object.fromEntries(Object.entries(value).map(([key, field]) => [key, copy(field)]))
        : value;
    }
    if (value.length <= CHUNK_LENGTH.objects) {
      return value.map(copy);
    }
    const length = value.some(isPlainObject) ? CHUNK_LENGTH.objects : CHUNK_LENGTH.primitives;
    const array: unknown[] = [];
    for (let start = 0; start < value.length; start += length) {
      chunks.push({ array, items: serializeValue(value.slice(start, start + length)) });
    }
    return array;
  }
  const value = copy(whole);
  return { content: { value, chunks }, hasTypedArrays };
}

function isPlainObject(value: unknown): value is object {
  return value instanceof Object && Object.getPrototypeOf(value) === Object.prototype;
}

async function writeIn(parent: string, content: Content): Promise<PackedResult> {
  // Only this user can read the folder. By its name, the cache removes it if it is left behind.
  const file = join(await mkdtemp(join(parent, `result${CACHE_SUFFIX}-`)), 'result');
  try {
    await writeCacheFile(file, content);
  } catch (error) {
    await removeFolderOf(file);
    throw error;
  }
  return { file };
}

async function removeFolderOf(file: string): Promise<void> {
  await rm(dirname(file), { recursive: true }).catch(() => undefined);
}
