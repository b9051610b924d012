import { createHash } from 'node:crypto';
import { join, resolve } from 'node:path';
import { CACHE_SUFFIX, readCached, RUNTIME, stampOf } from '../../io/cache';
import { cacheFolder } from '../../io/userFolders';
import { writeCacheFile } from '../../io/cacheFile';
import type { LinkerSettings } from '../config/linkerSettings';
import { vocabularyKey } from '../vocabulary/vocabularyCache';

interface Stored<Result> {
  program: string | undefined;
  stamp: string;
  result: Result;
}

/**
 * Caches the last result of training with some settings, by the content of the training data. An
 * outdated result stays available while a new one is made. A failure of the cache only costs time.
 */
export class LearningCache<Result> {
  private readonly file: string;

  constructor(
    private readonly settings: LinkerSettings,
    purpose: string,
  ) {
    const places = settings.knowledgeBases.map(({ path }) => resolve(path));
    // Consent for one run changes nothing that is learnt.
    const name = digestOf([
      purpose,
      { ...settings, trust: undefined, suggesters: undefined },
      places,
      RUNTIME,
    ]);
    this.file = join(cacheFolder(), name + CACHE_SUFFIX);
  }

  async latest(): Promise<Result | undefined> {
    return (await this.read())?.result;
  }

  /** Returns the result of `make`, which is not called if `inputs` and the vocabulary are as they were. */
  async get(inputs: Iterable<unknown>, make: () => Result): Promise<Result> {
    const vocabulary = await stampOf((await vocabularyKey(this.settings)).files);
    if (vocabulary === undefined) {
      return make();
    }
    const stamp = digestOf([vocabulary, ...inputs]);
    const stored = await this.read();
    if (stored?.stamp === stamp) {
      return stored.result;
    }
    const made: Stored<Result> = { program: await stampOf([]), stamp, result: make() };
    await writeCacheFile(this.file, made).catch(() => undefined);
    return made.result;
  }

  /** Ignores a model from another version of Referent, which may have other features. */
  private async read(): Promise<Stored<Result> | undefined> {
    const stored = await readCached<Stored<Result>>(this.file);
    return stored?.program === (await stampOf([])) ? stored : undefined;
  }
}

function digestOf(parts: unknown[]): string {
  const hash = createHash('sha256');
  parts.forEach((part) => hash.update(JSON.stringify([part])));
  return hash.digest('hex').slice(0, 32);
}
