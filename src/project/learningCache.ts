import { createHash } from 'node:crypto';
import { readFile, stat, utimes } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { cacheFolder } from './cache';
import { curationFiles } from './curations';
import type { LinkerSettings } from './learningSettings';
import { writeAtomically } from './writer';

/** A hash of the source code, set by the build. Without it nothing is cached. */
declare const BUILD_ID: string | undefined;

interface Stored<Result> {
  build: string;
  stamp: string;
  result: Result;
}

/**
 * One file for what was last learnt with some settings. It goes by the content of what was taught,
 * and an outdated result can still be had while a new one is made. A failure only costs time.
 */
export class LearningCache<Result> {
  private readonly file: string;

  constructor(
    private readonly settings: LinkerSettings,
    purpose: string,
  ) {
    const places = settings.knowledgeBases.map(({ path }) => resolve(path));
    this.file = join(
      cacheFolder(),
      `${digestOf([purpose, { ...settings, trust: undefined }, places])}.referent-cache`,
    );
  }

  async latest(): Promise<Result | undefined> {
    return (await this.read())?.result;
  }

  /** The result of `make`, which is not called if `inputs` and the vocabulary are as they were. */
  async get(inputs: Iterable<unknown>, make: () => Result): Promise<Result> {
    const vocabulary = await this.vocabularyStamps().catch(() => undefined);
    if (typeof BUILD_ID === 'undefined' || !vocabulary) {
      return make();
    }
    const stamp = digestOf([vocabulary, ...inputs]);
    const stored = await this.read();
    if (stored?.stamp === stamp) {
      return stored.result;
    }
    const made: Stored<Result> = { build: BUILD_ID, stamp, result: make() };
    await writeAtomically(this.file, [serialize(made)]).catch(() => undefined);
    return made.result;
  }

  private async read(): Promise<Stored<Result> | undefined> {
    try {
      const stored = deserialize(await readFile(this.file)) as Stored<Result>;
      // The cache's files are cleared out by their age.
      await utimes(this.file, new Date(), new Date()).catch(() => undefined);
      return typeof BUILD_ID !== 'undefined' && stored.build === BUILD_ID ? stored : undefined;
    } catch {
      return undefined;
    }
  }

  /** Nothing for a pipe, which looks the same whatever comes through it. */
  private async vocabularyStamps(): Promise<string[] | undefined> {
    const files = [...this.settings.knowledgeBases, ...(await curationFiles(this.settings))];
    const stats = await Promise.all(files.map(({ path }) => stat(path, { bigint: true })));
    return stats.every((found) => found.isFile())
      ? stats.map(({ size, mtimeNs, ctimeNs }) => `${size} ${mtimeNs} ${ctimeNs}`)
      : undefined;
  }
}

function digestOf(parts: unknown[]): string {
  const hash = createHash('sha256');
  parts.forEach((part) => hash.update(JSON.stringify([part])));
  return hash.digest('hex').slice(0, 32);
}
