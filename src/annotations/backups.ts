import { randomUUID } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { removeFile, writeAtomically } from '../io/writer';
import type { AnnotatedFile } from './annotatedFile';
import { formatBackup, parseBackup, restoreBackup, type Backup } from './backupFormat';
import type { SidecarSync } from './sidecarSync';
import { TaskQueue } from '../util/taskQueue';

/** Keeps what the sidecars do not hold yet in a folder outside the project. */
export class Backups {
  /** Backups of earlier windows that are not restored yet, by their own paths. */
  private readonly leftOver = new Map<string, Backup>();
  /** A file's first path is the backup that we write. Any others were restored into it. */
  private readonly pathsOf = new Map<AnnotatedFile, string[]>();
  private readonly queue = new TaskQueue();

  constructor(private readonly folder: string) {}

  /** Reads the backups of the texts that `isOurs` accepts. Returns the texts that have unsaved decisions. */
  async load(isOurs: (textPath: string) => boolean, onError: (error: unknown) => void) {
    const read = async (path: string) => {
      const backup = parseBackup(path, await readFile(path, 'utf8'));
      if (isOurs(backup.textPath)) {
        this.leftOver.set(path, backup);
      }
    };
    await this.enqueue(async () => {
      for (const name of (await readdir(this.folder)).filter((one) => one.endsWith('.json'))) {
        await read(join(this.folder, name)).catch(onError);
      }
    });
    return [...this.leftOver.values()]
      .filter(({ added, removed, done }) => added.length + removed.length > 0 || done)
      .map(({ textPath }) => textPath);
  }

  /** Returns whether there was anything to restore. */
  async restore(file: AnnotatedFile): Promise<boolean> {
    await this.queue.whenIdle;
    const own = [...this.leftOver].filter(([, { textPath }]) => textPath === file.textPath);
    for (const [path, backup] of own) {
      this.leftOver.delete(path);
      this.paths(file).push(path);
      restoreBackup(file, backup);
    }
    return own.length > 0;
  }

  /** Returns whether it worked. */
  write(file: AnnotatedFile, sidecar: SidecarSync): Promise<boolean> {
    return this.enqueue(async () => {
      const paths = this.paths(file);
      await writeAtomically(paths[0], formatBackup(file, sidecar.unsaved));
      await removeAll(paths.splice(1));
    });
  }

  /** Returns whether it worked. */
  remove(file: AnnotatedFile): Promise<boolean> {
    return this.enqueue(async () => {
      const paths = this.pathsOf.get(file) ?? [];
      this.pathsOf.delete(file);
      await removeAll(paths);
    });
  }

  async whenIdle(): Promise<void> {
    await this.queue.whenIdle;
  }

  private enqueue(work: () => Promise<void>): Promise<boolean> {
    return this.queue.run(work).then(
      () => true,
      () => false,
    );
  }

  private paths(file: AnnotatedFile): string[] {
    const paths = this.pathsOf.get(file) ?? [join(this.folder, `${randomUUID()}.json`)];
    this.pathsOf.set(file, paths);
    return paths;
  }
}

async function removeAll(paths: string[]): Promise<void> {
  await Promise.all(paths.map(removeFile));
}
