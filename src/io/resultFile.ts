// Hands a large value to another process through a cache file that is read once.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { CACHE_SUFFIX, cacheFolder } from './cache';
import { readCacheFile, writeCacheFile } from './cacheFile';

export interface ResultFile<Content> {
  resultFile: string;
  /** Only carries the type, and is never present. */
  content?: Content;
}

export function isResultFile(value: unknown): value is ResultFile<unknown> {
  return typeof value === 'object' && value !== null && 'resultFile' in value;
}

/** Writes to the cache folder, or to the temporary folder if that fails. */
export function writeResultFile<Content>(content: Content): Promise<ResultFile<Content>> {
  return writeIn(cacheFolder(), content).catch(() => writeIn(tmpdir(), content));
}

async function writeIn<Content>(parent: string, content: Content): Promise<ResultFile<Content>> {
  // Only this user can read the folder. By its name, the cache removes it if it is left behind.
  const folder = await mkdtemp(join(parent, `result${CACHE_SUFFIX}-`));
  const resultFile = join(folder, 'result');
  try {
    await writeCacheFile(resultFile, content, []);
  } catch (error) {
    await rm(folder, { recursive: true, force: true });
    throw error;
  }
  return { resultFile };
}

/** Reads the file and removes it. Typed arrays come in shared memory, so threads get them without a copy. */
export async function takeResultFile({ resultFile }: ResultFile<unknown>): Promise<unknown> {
  try {
    return await readCacheFile(resultFile, { isShared: true });
  } finally {
    await rm(dirname(resultFile), { recursive: true, force: true }).catch(() => undefined);
  }
}
