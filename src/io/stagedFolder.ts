import { randomBytes } from 'node:crypto';
import { copyFile, lstat, mkdir, open, readFile, rm, rmdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileError, InputError } from '../util/problems';
import { counted } from '../util/strings';
import { statIfExists } from './files';
import { copyAccess, makeFolder, rename } from './writer';

/**
 * Returns the path for a staging folder. It lies in `folder`, so that a rename never crosses disks.
 */
export function newStage(folder: string): string {
  return join(folder, `.referent-${randomBytes(4).toString('hex')}.tmp`);
}

/** Removes a staging folder, and its parent too if that is then empty. */
export async function discardStage(stage: string): Promise<void> {
  await rm(stage, { recursive: true, force: true, maxRetries: 3 });
  await rmdir(dirname(stage)).catch(() => undefined);
}

/** Files that would be replaced, which the user may allow. */
export class FilesExistError extends InputError {
  constructor(readonly files: string[]) {
    const others = files.length > 1 ? `, as do ${counted(files.length - 1, 'other')}` : '';
    super(files[0], undefined, `this file exists already${others}; nothing was written`);
  }
}

/**
 * Writes files to a staging folder and then moves them, so that a failure leaves no partial output.
 */
export class StagedFolder {
  private readonly names: string[] = [];
  private readonly folder: string;

  constructor(private readonly stage: string) {
    this.folder = dirname(stage);
  }

  /** `name` is a path within the folder, with forward slashes. */
  async add(name: string, content: string | AsyncIterable<string | Uint8Array>): Promise<void> {
    try {
      await mkdir(dirname(join(this.stage, name)), { recursive: true });
      await writeFile(join(this.stage, name), content, { flag: 'wx' });
    } catch (error) {
      throw fileError(join(this.folder, name), error);
    }
    this.names.push(name);
  }

  /**
   * Moves all files into place, or none. `check` gets the files that would be replaced, and may
   * throw.
   */
  async finish(overwrite: boolean, check: (replaced: string[]) => Promise<void>): Promise<void> {
    const changed: string[] = [];
    const taken: string[] = [];
    for (const name of this.names) {
      await this.refuseLinks(name);
      const file = join(this.folder, name);
      const isTaken = await this.wouldReplace(name);
      if (isTaken) {
        taken.push(file);
      }
      if (isTaken || !(await statIfExists(file))) {
        changed.push(name);
      }
    }
    await check(taken);
    if (taken.length > 0 && !overwrite) {
      throw new FilesExistError(taken);
    }
    await this.moveAll(changed);
  }

  /** After a failure, restores the files that were replaced so far. */
  private async moveAll(names: string[]): Promise<void> {
    const moved: { file: string; earlier?: string }[] = [];
    for (const [index, name] of names.entries()) {
      const [staged, file] = [join(this.stage, name), join(this.folder, name)];
      try {
        await makeFolder(dirname(file));
        const earlier = await backUp(file, staged, join(this.stage, `.replaced-${index}`));
        await rename(staged, file);
        moved.push({ file, earlier });
      } catch (error) {
        for (const { file: written, earlier } of moved) {
          await (earlier ? rename(earlier, written) : rm(written)).catch(() => undefined);
        }
        throw fileError(file, error);
      }
    }
  }

  /** Whether an existing file would change. A file with the same bytes does not count. */
  private async wouldReplace(name: string): Promise<boolean> {
    const present = await statIfExists(join(this.folder, name));
    if (present?.isDirectory()) {
      // The rename would fail, but only after other files had been moved.
      const message = 'a folder has the name that this file needs; nothing was written';
      throw new InputError(join(this.folder, name), undefined, message);
    }
    if (!present?.isFile()) {
      return present !== undefined;
    }
    const [old, staged] = await Promise.all([
      readFile(join(this.folder, name)),
      readFile(join(this.stage, name)),
    ]);
    return !old.equals(staged);
  }

  private async refuseLinks(name: string): Promise<void> {
    for (let part = dirname(name); part !== '.'; part = dirname(part)) {
      const path = join(this.folder, part);
      if ((await lstat(path).catch(() => undefined))?.isSymbolicLink()) {
        throw new InputError(path, undefined, 'this link may lead out; nothing was written');
      }
    }
  }
}

/**
 * Backs up a file that is about to be replaced, if it exists, and copies its permissions to the new
 * file.
 */
async function backUp(file: string, successor: string, copy: string) {
  const present = await statIfExists(file);
  if (!present) {
    return undefined;
  }
  await copyFile(file, copy);
  const handle = await open(successor, 'r+');
  await copyAccess(present, handle).finally(() => handle.close());
  return copy;
}
