import { createHash } from 'node:crypto';
import { readdir, readFile, rm, stat, utimes } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { Problem, ReportProblem } from '../text/problems';
import { writeAtomically } from './files';

/** A hash of the source code, set by the build. Without it nothing is cached. */
declare const BUILD_ID: string | undefined;

const SUFFIX = '.referent-cache';
const UNUSED_DAYS = 30;
const DAY_MS = 24 * 60 * 60 * 1000;

/** What a result depends on. */
export interface Recipe {
  /** Each distinct value has a cache file of its own. */
  settings: unknown;
  /** When one of these changes, that cache file is made again. */
  files: string[];
}

interface Stored<Result> {
  stamp: string;
  result: Result;
  /** Reported again on every use, so that a cache hides no fault. */
  problems: Problem[];
}

/** The result of `make` from the cache, if nothing has changed. A cache that fails only costs time. */
export async function cached<Result>(
  recipe: Recipe,
  report: ReportProblem,
  make: (report: ReportProblem) => Promise<Result>,
): Promise<Result> {
  // Taken first: a file that changes while it is read must not look up to date afterwards.
  const stamp = await stampOf(recipe.files).catch(() => undefined);
  if (stamp === undefined) {
    return make(report);
  }
  const identity = JSON.stringify([recipe.settings, resolve(recipe.files.at(0) ?? '')]);
  const file = join(
    cacheFolder(),
    createHash('sha256').update(identity).digest('hex').slice(0, 32) + SUFFIX,
  );
  const stored = await read<Result>(file).catch(() => undefined);
  if (stored?.stamp === stamp) {
    stored.problems.forEach((problem) => report(problem));
    return stored.result;
  }

  const problems: Problem[] = [];
  const result = await make((problem) => {
    problems.push(problem);
    report(problem);
  });
  await write(file, { stamp, result, problems }).catch(() => undefined);
  return result;
}

async function stampOf(files: string[]): Promise<string | undefined> {
  if (typeof BUILD_ID === 'undefined') {
    return undefined;
  }
  const stats = await Promise.all(files.map((file) => stat(file, { bigint: true })));
  // A pipe looks the same whatever comes through it.
  if (!stats.every((found) => found.isFile())) {
    return undefined;
  }
  const stamps = stats.map(
    ({ size, mtimeNs, ctimeNs }, index) => `${resolve(files[index])} ${size} ${mtimeNs} ${ctimeNs}`,
  );
  return [BUILD_ID, ...stamps].join('\n');
}

async function read<Result>(file: string): Promise<Stored<Result>> {
  const stored = deserialize(await readFile(file)) as Stored<Result>;
  await utimes(file, new Date(), new Date()).catch(() => undefined);
  return stored;
}

async function write<Result>(file: string, stored: Stored<Result>): Promise<void> {
  await writeAtomically(file, [serialize(stored)]);
  const folder = cacheFolder();
  for (const name of (await readdir(folder)).filter((other) => other.includes(SUFFIX))) {
    const { mtimeMs } = await stat(join(folder, name));
    if (Date.now() - mtimeMs > UNUSED_DAYS * DAY_MS) {
      await rm(join(folder, name));
    }
  }
}

export function cacheFolder(): string {
  const { REFERENT_CACHE, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  const usual: Partial<Record<NodeJS.Platform, string>> = {
    win32: LOCALAPPDATA,
    darwin: join(homedir(), 'Library', 'Caches'),
    linux: XDG_CACHE_HOME,
  };
  return REFERENT_CACHE || join(usual[process.platform] || join(homedir(), '.cache'), 'referent');
}
