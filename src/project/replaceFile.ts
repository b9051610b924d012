import { createHash, randomBytes } from 'node:crypto';
import { mkdir, open, readdir, realpath, rename, rm, rmdir, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { threadId } from 'node:worker_threads';
import { errorCode } from '../text/problems';
import { holds } from './fileBytes';
import { statIfExists } from './files';

// A writer claims a file by putting an empty draft into a hidden folder beside it, and goes on only
// if its draft is alone there. The draft is then filled and renamed onto the file. So removing a
// stale claim is safe: it clears the leftovers, and a writer that was only slow can no longer rename.

/** For claims whose process we cannot ask after, such as those of another machine. */
const STALE_MS = 10_000;
const MAX_PAUSE_MS = 20;
const MACHINE = createHash('sha256').update(hostname()).digest('hex').slice(0, 8);

/**
 * Replaces a file if it still holds `expected`, or is still absent, and tells whether it did.
 * It leaves the old file or the new one, whenever the process dies.
 */
export async function replaceIfUnchanged(
  file: string,
  expected: Uint8Array | undefined,
  content: Uint8Array,
): Promise<boolean> {
  const { target, folder } = await pathsOf(file);
  const draft = join(folder, draftPrefix(threadId) + randomBytes(4).toString('hex'));
  let isReplaced = false;
  try {
    while (!(await claim(draft))) {
      await delay(Math.random() * MAX_PAUSE_MS);
    }
    await fill(draft, content, (await statIfExists(target))?.mode);
    // Git knows nothing of claims, so this comes as late as it can.
    if (await holds(target, expected)) {
      await rename(draft, target);
      isReplaced = true;
    }
    return isReplaced;
  } finally {
    if (!isReplaced) {
      await rm(draft, { force: true }).catch(() => undefined);
    }
    await rmdir(folder).catch(() => undefined);
  }
}

/** For a thread of this process that has died. Its claim would hold up the others until it is stale. */
export async function removeClaimsOf(deadThreadId: number, file: string): Promise<void> {
  const { folder } = await pathsOf(file);
  const drafts = await readdir(folder).catch(() => []);
  for (const draft of drafts.filter((name) => name.startsWith(draftPrefix(deadThreadId)))) {
    await rm(join(folder, draft), { force: true });
  }
  await rmdir(folder).catch(() => undefined);
}

async function pathsOf(file: string): Promise<{ target: string; folder: string }> {
  // Renaming onto a symbolic link would cut the link.
  const target = await realpath(file).catch(() => file);
  return { target, folder: join(dirname(target), `.${basename(target)}.lock`) };
}

function draftPrefix(thread: number): string {
  return `${MACHINE}-${process.pid}-${thread}-`;
}

async function claim(draft: string): Promise<boolean> {
  const folder = dirname(draft);
  const exists = await failsWith('EEXIST', mkdir(folder));
  if (exists && (await statIfExists(folder))?.isFile()) {
    throw new Error(`the file ${basename(folder)} is in the way`);
  }
  // The last writer may have just taken the folder away.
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
    // Signal 0 only asks.
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) !== 'ESRCH';
  }
}

async function fill(draft: string, content: Uint8Array, mode: number | undefined): Promise<void> {
  const handle = await open(draft, 'r+');
  try {
    await handle.writeFile(content);
    if (mode !== undefined) {
      // Some shared drives have no modes.
      await handle.chmod(mode).catch(() => undefined);
    }
    await handle.sync();
  } finally {
    await handle.close();
  }
}
