import { dirname, join, resolve } from 'node:path';
import { CACHE_SUFFIX, markAsUsed, removeFromCache } from '../../io/cache';
import { cacheFolder } from '../../io/userFolders';
import { readCacheFile, writeCacheFile } from '../../io/cacheFile';
import { digestOf } from '../../util/digest';
import type { ModelSettings } from '../config/suggesterSettings';
import { stampsOfCommand, type Stamps } from './commandFiles';

const VERSION = 1;
/** The entry that lists the files which a command names and writes itself, such as its log. */
const OUTPUTS = 'outputs';

/**
 * One model's answers on disk, a file for each question. A command's answers hold for as long as the
 * scripts and models that it names stay the same. A failure only costs time.
 */
export class AnswerCache {
  private readonly folder: string;
  private version?: Promise<string>;
  /** Set from a command's start until its first answer. */
  private stampsAtStart?: Stamps;

  constructor(
    private readonly suggester: ModelSettings,
    private readonly configFile: string,
  ) {
    const { kind, model } = suggester;
    const place = kind === 'command' ? [suggester.command, resolve(configFile)] : suggester.url;
    const name = digestOf(JSON.stringify([VERSION, kind, place, model]), 32);
    this.folder = join(cacheFolder(), `answers-${name}${CACHE_SUFFIX}`);
  }

  async get(question: string): Promise<string | undefined> {
    const answer = await this.read(await this.entryOf(question));
    return typeof answer === 'string' ? answer : undefined;
  }

  /** Call this before a command is started, since it loads its files as they are then. */
  async noteStart(): Promise<void> {
    this.stampsAtStart = await this.stamps();
  }

  async set(question: string, answer: string): Promise<void> {
    const before = this.stampsAtStart;
    this.stampsAtStart = undefined;
    if (before) {
      const after = await this.stamps();
      const outputs = [...after.keys()].filter((path) => after.get(path) !== before.get(path));
      await this.write(OUTPUTS, outputs);
      this.version = Promise.resolve(versionOf(before, outputs));
    }
    await this.write(await this.entryOf(question), answer);
  }

  async delete(question: string): Promise<void> {
    await removeFromCache(join(this.folder, await this.entryOf(question)));
  }

  clear(): Promise<void> {
    return removeFromCache(this.folder);
  }

  private async entryOf(question: string): Promise<string> {
    return digestOf((await (this.version ??= this.open())) + question, 40);
  }

  private async open(): Promise<string> {
    await markAsUsed(this.folder);
    const outputs = await this.read(OUTPUTS);
    return versionOf(await this.stamps(), Array.isArray(outputs) ? outputs : []);
  }

  private stamps(): Promise<Stamps> {
    const { suggester, configFile } = this;
    return stampsOfCommand(
      suggester.kind === 'command' ? suggester.command : [],
      dirname(configFile),
    );
  }

  private read(entry: string): Promise<unknown> {
    return readCacheFile(join(this.folder, entry)).catch(() => undefined);
  }

  private async write(entry: string, value: string | string[]): Promise<void> {
    await writeCacheFile(join(this.folder, entry), value).catch(() => undefined);
  }
}

function versionOf(stamps: Stamps, outputs: unknown[]): string {
  return digestOf(JSON.stringify([...stamps].filter(([path]) => !outputs.includes(path))));
}
