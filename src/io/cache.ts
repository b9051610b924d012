import { appendFile, mkdir, readdir, rm, stat, utimes } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { digestOf } from '../util/digest';
import { recording, type Problem, type ReportProblem } from '../util/problems';
import { readCacheFile, writeCacheFile, type ReadOptions } from './cacheFile';
import { replaceSpools, type Spool } from './spool';
import { cacheFolder } from './userFolders';

/** A hash of the source code and its dependencies, set by the build. Without it nothing is cached. */
declare const BUILD_ID: string | undefined;

export const CACHE_SUFFIX = '.referent-cache';
const UNUSED_DAYS = 30;
const DAY_MS = 24 * 60 * 60 * 1000;
/** A draft that has not grown for so long was left by work that was cancelled. */
const ABANDONED_MS = 60 * 1000;

/**
 * Node's tables say what a letter is and how it folds. The editor and the command line may have
 * different ones, so each has cache files of its own.
 */
export const RUNTIME = process.versions.unicode;

/** A second thread then needs no copy. */
const SHARED = { isShared: true };

let written = Promise.resolve();

/** What a result depends on. */
export interface CacheKey {
  /** Each distinct value has a cache file of its own. */
  settings: unknown;
  /** When one of these changes, that cache file is made again. */
  files: string[];
  /** The cache file is also made again when this changes. */
  version?: string;
}

interface Stored<Result> {
  result: Result;
  /** Reported again on every use, so that a cache hides no fault. */
  problems: Problem[];
}

/**
 * Returns the result of `make`, from the cache if nothing has changed. Each spool in it comes back as a
 * `FilePart`. A cache that fails only costs time and memory: the spools are then loaded.
 */
export async function cached<Result>(
  key: CacheKey,
  report: ReportProblem,
  make: (report: ReportProblem) => Promise<Result>,
): Promise<Result> {
  // Taken first: a file that changes while it is read must not look up to date afterwards.
  const place = await placeOf(key);
  if (!place) {
    return replaceSpools(await make(report), (spool) => spool.load());
  }
  const { file, family } = place;
  const stored = await readCached<Stored<Result>>(file, SHARED);
  if (stored) {
    stored.problems.forEach((problem) => report(problem));
    return stored.result;
  }

  const { report: record, problems } = recording(report);
  const result = await make(record);
  const writing = writeCacheFile(file, { result, problems })
    .then(() => removeOutdated(file, family))
    .catch(() => undefined);
  written = written.then(() => writing);
  const spools: Spool[] = [];
  replaceSpools(result, (spool) => spools.push(spool));
  if (spools.length === 0) {
    return result;
  }
  await writing;
  const reopened = await readCached<Stored<Result>>(file, SHARED);
  const plain = reopened?.result ?? replaceSpools(result, (spool) => spool.load());
  spools.forEach((spool) => spool.discard());
  return plain;
}

/** Returns what `cached` has stored, if it is up to date. */
export async function fromCache<Result>(
  key: CacheKey,
  options: ReadOptions,
): Promise<Stored<Result> | undefined> {
  const place = await placeOf(key);
  return place && readCached<Stored<Result>>(place.file, options);
}

/** Returns the cache file for a key, and the prefix that the names of all its versions share. */
async function placeOf({ settings, files, version = '' }: CacheKey) {
  const stamp = await stampOf(files);
  if (stamp === undefined) {
    return undefined;
  }
  // A file that is in use must keep its content, so each version has a name of its own.
  const first = files.slice(0, 1).map((file) => resolve(file));
  const family = digestOf(JSON.stringify([settings, first, RUNTIME]), 24);
  const file = resolve(cacheFolder(), `${family}-${digestOf(stamp + version, 24)}${CACHE_SUFFIX}`);
  return { file, family };
}

/** Resolves when the cache files have been written. Wait for it before ending a thread or process. */
export function cachesWritten(): Promise<void> {
  return written;
}

/** Returns a string that changes with any of the files and with the program, or undefined if changes cannot be detected. */
export async function stampOf(files: string[]): Promise<string | undefined> {
  if (typeof BUILD_ID === 'undefined') {
    return undefined;
  }
  const stats = await Promise.all(files.map((file) => stat(file, { bigint: true }))).catch(
    () => undefined,
  );
  // A pipe looks the same whatever comes through it.
  if (!stats?.every((found) => found.isFile())) {
    return undefined;
  }
  const stamps = stats.map(
    ({ ino, size, mtimeNs, ctimeNs }, index) =>
      `${resolve(files[index])} ${ino} ${size} ${mtimeNs} ${ctimeNs}`,
  );
  return [BUILD_ID, ...stamps].join('\n');
}

/** Returns undefined if the file is missing or damaged. */
export async function readCached<Value>(
  file: string,
  options?: ReadOptions,
): Promise<Value | undefined> {
  await markAsUsed(file);
  return (await readCacheFile(file, options).catch(() => undefined)) as Value | undefined;
}

/** Keeps a cache file from being removed for its age. */
export async function markAsUsed(file: string): Promise<void> {
  await utimes(file, new Date(), new Date()).catch(() => undefined);
}

/** For a cache file whose reader checks each line. A failure is ignored. */
export async function appendToCache(file: string, text: string): Promise<void> {
  await mkdir(dirname(file), { recursive: true })
    .then(() => appendFile(file, text))
    .catch(() => undefined);
}

/** Removes a file or a folder of the cache. A failure is ignored. */
export async function removeFromCache(path: string): Promise<void> {
  await rm(path, { recursive: true, force: true }).catch(() => undefined);
}

/** Removes the other versions of a file, and all that have not been used for long. */
async function removeOutdated(current: string, family: string): Promise<void> {
  const folder = dirname(current);
  for (const name of (await readdir(folder)).filter((other) => other.includes(CACHE_SUFFIX))) {
    const file = join(folder, name);
    const age = Date.now() - (await stat(file)).mtimeMs;
    const isAbandoned = name.startsWith(`.${family}`) && age > ABANDONED_MS;
    if (
      age > UNUSED_DAYS * DAY_MS ||
      isAbandoned ||
      (name.startsWith(family) && file !== current)
    ) {
      await rm(file, { recursive: true });
    }
  }
}
