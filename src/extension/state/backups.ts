import { randomUUID } from 'node:crypto';
import { readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as vscode from 'vscode';
import type { AnnotationFile } from '../../annotations/annotationFile';
import { formatBackup, parseBackup, restoreBackup, type Backup } from '../../annotations/backup';
import { writeAtomically } from '../../io/writer';
import { showFailure } from '../ui/messages';

/** Keeps in the extension's storage what the sidecars do not hold yet. */
export class Backups {
  private folder?: string;
  /** Left by earlier windows, and not restored yet. By the backup's own path. */
  private readonly left = new Map<string, Backup>();
  /** The first is the one that we write. Any others were restored into it. */
  private readonly pathsOf = new Map<AnnotationFile, string[]>();
  private queue: Promise<unknown> = Promise.resolve();

  /** Gives the texts of this workspace whose decisions an earlier window could not write. */
  async load(folder: string): Promise<string[]> {
    this.folder = folder;
    await (this.queue = this.readAll(folder));
    return [...this.left.values()]
      .filter(({ added, removed }) => added.length + removed.length > 0)
      .map(({ textPath }) => textPath);
  }

  private async readAll(folder: string): Promise<void> {
    const names = await readdir(folder).catch(() => []);
    for (const path of names
      .filter((name) => name.endsWith('.json'))
      .map((name) => join(folder, name))) {
      try {
        const backup = parseBackup(path, await readFile(path, 'utf8'));
        if (vscode.workspace.getWorkspaceFolder(vscode.Uri.file(backup.textPath))) {
          this.left.set(path, backup);
        }
      } catch (error) {
        showFailure(error);
      }
    }
  }

  /** Settles once the backups that are under way have been written, or have failed to be. */
  get atRest(): Promise<unknown> {
    return this.queue;
  }

  /** Tells whether there was anything to restore. */
  async restore(file: AnnotationFile): Promise<boolean> {
    await this.queue;
    const own = [...this.left].filter(([, { textPath }]) => textPath === file.textPath);
    for (const [path, backup] of own) {
      this.left.delete(path);
      restoreBackup(file, backup);
      this.paths(file).push(path);
    }
    return own.length > 0;
  }

  /** Writes a file's backup, or removes it if it is not `needed`. Tells whether that worked. */
  update(file: AnnotationFile, needed: boolean): Promise<boolean> {
    const done = this.queue
      .then(async () => {
        if (!needed && !this.pathsOf.has(file)) {
          return true;
        }
        const paths = this.paths(file);
        if (needed) {
          await writeAtomically(paths[0], formatBackup(file));
        } else {
          this.pathsOf.delete(file);
        }
        await Promise.all(paths.splice(needed ? 1 : 0).map((path) => rm(path, { force: true })));
        return true;
      })
      .catch(() => false);
    this.queue = done;
    return done;
  }

  private paths(file: AnnotationFile): string[] {
    if (this.folder === undefined) {
      throw new Error('The backups have not been loaded.');
    }
    const paths = this.pathsOf.get(file) ?? [join(this.folder, `${randomUUID()}.json`)];
    this.pathsOf.set(file, paths);
    return paths;
  }
}
