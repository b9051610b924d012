// Writes files by renaming a draft, so a process that dies leaves the old file or the new one.
import { randomBytes } from 'node:crypto';
import type { Stats } from 'node:fs';
import { cp, mkdir, open, rm, stat, writeFile, type FileHandle } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import stubborn from 'stubborn-fs';
import { errorCode, fileError, InputError } from '../util/problems';
import { withLock } from './fileLock';
import { followLinks, hasContent, readIfExists, statIfExists } from './files';

type Part = string | Uint8Array;
export type Content = Part | Iterable<Part> | AsyncIterable<Part>;

/** Windows refuses a rename while a virus scanner or an indexer has the file open. */
const RENAME_TIMEOUT_MS = 5000;

export function rename(from: string, to: string): Promise<void> {
  return stubborn.retry.rename({ timeout: RENAME_TIMEOUT_MS })(from, to);
}

/** Windows refuses to make the root of a drive, although it is there. */
export async function makeFolder(folder: string): Promise<void> {
  if (!(await statIfExists(folder))) {
    await mkdir(folder, { recursive: true });
  }
}

/** Removes a file, if there is one. */
export function removeFile(file: string): Promise<void> {
  return rm(file, { force: true });
}

export function copyFolder(from: string, to: string): Promise<void> {
  return cp(from, to, { recursive: true });
}

/** Writes a file unless one has that name. Returns whether it was written. */
export async function createIfAbsent(file: string, content: Content): Promise<boolean> {
  try {
    await makeFolder(dirname(file));
    // Claims the name first, so that a file which appears meanwhile cannot be replaced.
    await (await open(file, 'wx')).close();
  } catch (error) {
    if (errorCode(error) === 'EEXIST' && (await statIfExists(dirname(file)))?.isDirectory()) {
      return false;
    }
    throw fileError(file, error);
  }
  await writeAtomically(file, content).catch(async (error: unknown) => {
    await removeFile(file);
    throw error;
  });
  return true;
}

/**
 * Writes a file whose new content does not depend on the old. The content may be a stream. A file that
 * has checksums and can be made again `isDisposable`, and is not waited for until it is on the disk.
 */
export async function writeAtomically(
  file: string,
  content: Content,
  { isDisposable = false } = {},
): Promise<void> {
  const present = await stat(file).catch(() => undefined);
  if (present?.isCharacterDevice() || present?.isFIFO()) {
    // A rename would replace a device such as /dev/stdout by a file.
    return writeFile(file, content).catch((error: unknown) => rethrowAbout(file, error));
  }
  const target = await followLinks(file);
  const name = `.${basename(target)}.${randomBytes(4).toString('hex')}.tmp`;
  const draft = join(dirname(target), name);
  try {
    await makeFolder(dirname(target));
    await fill(await open(draft, 'wx', present?.mode), content, present, isDisposable);
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    rethrowAbout(file, error);
  }
}

/**
 * Replaces a file if it still holds `expected`, or is still absent. Returns whether it did. Without
 * `content`, removes the file.
 */
export async function replaceIfUnchanged(
  file: string,
  expected: Uint8Array | undefined,
  content: Content | undefined,
): Promise<boolean> {
  const target = await safeTargetOf(file);
  return withLock(target, (draft) => commit(draft, target, expected, content));
}

/**
 * Rewrites a file without losing what another writer adds meanwhile. `edit` gets the bytes, if the
 * file exists, and may be called more than once. If it returns undefined, the file is not written.
 */
export async function update(
  file: string,
  edit: (bytes: Buffer | undefined) => Part | undefined | Promise<Part | undefined>,
): Promise<void> {
  const target = await safeTargetOf(file);
  try {
    await makeFolder(dirname(target));
    for (let isDone = false; !isDone;) {
      isDone = await withLock(target, async (draft) => {
        const bytes = await readIfExists(target);
        const content = await edit(bytes);
        return content === undefined || commit(draft, target, bytes, content);
      });
    }
  } catch (error) {
    rethrowAbout(file, error);
  }
}

/**
 * Resolves links, and throws if the target has another extension. A cloned project could otherwise
 * get its own words written into any file of the user's.
 */
async function safeTargetOf(file: string): Promise<string> {
  const target = await followLinks(file);
  if (extname(target).toLowerCase() !== extname(file).toLowerCase()) {
    const cause = `this is a link to ${target}, which is another kind of file`;
    throw new InputError(file, undefined, `${cause}; nothing was written`);
  }
  return target;
}

async function commit(
  draft: string,
  target: string,
  expected: Uint8Array | undefined,
  content: Content | undefined,
): Promise<boolean> {
  if (content !== undefined) {
    const present = await statIfExists(target);
    await fill(await open(draft, 'r+'), content, present);
  }
  // Git ignores our locks, so compare as late as possible.
  if (!(await hasContent(target, expected))) {
    return false;
  }
  await (content === undefined ? rm(target, { force: true }) : rename(draft, target));
  return true;
}

async function fill(
  draft: FileHandle,
  content: Content,
  replaced?: Stats,
  isDisposable = false,
): Promise<void> {
  try {
    if (replaced) {
      await copyAccess(replaced, draft);
    }
    const isWhole = typeof content === 'string' || content instanceof Uint8Array;
    await writeParts(draft, isWhole ? [content] : content);
    if (!isDisposable) {
      await draft.sync();
    }
  } finally {
    await draft.close();
  }
}

/** Copies the owner and the permissions of the old file, as far as the system allows. */
export async function copyAccess({ uid, gid, mode }: Stats, to: FileHandle): Promise<void> {
  const owner = process.getuid?.() === 0 ? uid : -1;
  // Some shared drives have neither owners nor modes.
  await to.chown(owner, gid).catch(() => undefined);
  await to.chmod(mode).catch(() => undefined);
}

/** Each part is produced while the one before it is being written. */
async function writeParts(handle: FileHandle, parts: Iterable<Part> | AsyncIterable<Part>) {
  let writing = Promise.resolve();
  for await (const part of parts) {
    await writing;
    writing = handle.writeFile(part);
    // A failure is thrown where it is awaited, and not while the next part is being made.
    writing.catch(() => undefined);
  }
  await writing;
}

/** Names the file in errors of the file system. Other errors come from producing the content. */
function rethrowAbout(file: string, error: unknown): never {
  throw /^E[A-Z]+$/.test(errorCode(error) ?? '') ? fileError(file, error) : error;
}
