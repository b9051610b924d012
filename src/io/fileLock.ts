// A writer locks a file by putting an empty draft into a hidden folder beside it, and goes on only
// if its draft is alone there. The draft is then filled and renamed onto the file. So removing a
// stale lock is safe: it clears the leftovers, and a writer that was only slow can no longer rename.
import { randomBytes } from 'node:crypto';
import { lstat, mkdir, readdir, rm, rmdir, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { digestOf } from '../util/digest';
import { errorCode } from '../util/problems';
import { statIfExists } from './files';

/**
 * A lock counts as stale at this age. That frees the locks of other machines, whose processes
 * cannot be checked.
 */
const STALE_MS = 10_000;
const MAX_PAUSE_MS = 20;
const MACHINE = digestOf(hostname(), 8);

/** Runs `work` while holding the file's lock. `work` gets the path of its empty draft. */
export async function withLock<Result>(
  target: string,
  work: (draft: string) => Promise<Result>,
): Promise<Result> {
  const folder = lockFolderOf(target);
  const draft = join(folder, `${MACHINE}-${process.pid}-${randomBytes(4).toString('hex')}`);
  try {
    while (!(await tryLock(draft))) {
      await delay(Math.random() * MAX_PAUSE_MS);
    }
    return await work(draft);
  } finally {
    await rm(draft, { force: true }).catch(() => undefined);
    await rmdir(folder).catch(() => undefined);
  }
}

function lockFolderOf(target: string): string {
  return join(dirname(target), `.${basename(target)}.lock`);
}

/** Whether a path is a lock or a draft in one. Watchers see those come and go at every write. */
export function isLockPath(path: string): boolean {
  return [path, dirname(path)].some((one) => /^\..+\.lock$/.test(basename(one)));
}

async function tryLock(draft: string): Promise<boolean> {
  const folder = dirname(draft);
  const exists = await failsWith('EEXIST', mkdir(folder));
  // A link would lead to a folder of the user's, whose files would be removed as stale drafts.
  if (exists && (await lstat(folder).catch(() => undefined))?.isDirectory() === false) {
    throw new Error(`the file ${basename(folder)} is in the way`);
  }
  // The previous writer may have just removed the folder.
  if (await failsWith('ENOENT', writeFile(draft, '', { flag: 'wx' }))) {
    return false;
  }
  const others = (await readdir(folder)).filter((name) => name !== basename(draft));
  if (others.length === 0) {
    return true;
  }
  await rm(draft, { force: true });
  for (const other of others.map((name) => join(folder, name))) {
    if (await isStale(other)) {
      await rm(other, { force: true });
    }
  }
  return false;
}

async function failsWith(code: string, work: Promise<unknown>): Promise<boolean> {
  try {
    await work;
    return false;
  } catch (error) {
    if (errorCode(error) !== code) {
      throw error;
    }
    return true;
  }
}

async function isStale(draft: string): Promise<boolean> {
  const [machine, pid] = basename(draft).split('-');
  if (machine === MACHINE && !isRunning(Number(pid))) {
    return true;
  }
  const stats = await statIfExists(draft);
  return stats !== undefined && Math.abs(Date.now() - stats.mtimeMs) > STALE_MS;
}

function isRunning(pid: number): boolean {
  try {
    // Signal 0 only tests whether the process exists.
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) !== 'ESRCH';
  }
}
