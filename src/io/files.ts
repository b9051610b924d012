import { open, readFile, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { isPackedFile, pathOnDisk, storedFile } from './archive';
import { Input, type InputOptions } from './input';
import { SpareBuffer } from './spareBuffer';
import { errorCode, fileError } from '../util/problems';

export function statIfExists(path: string) {
  return unlessMissing(path, stat(path));
}

/**
 * The stats of a file or a folder, or of the archive that holds it. Undefined for stdin and pipes,
 * which can be read only once.
 */
export async function statOfStored(path: string) {
  const found = path === '-' ? undefined : await statIfExists(pathOnDisk(path));
  return found?.isFile() || found?.isDirectory() ? found : undefined;
}

const forComparing = new SpareBuffer();

/** Whether a file has exactly these bytes or, without bytes, does not exist. */
export async function hasContent(file: string, expected: Uint8Array | undefined): Promise<boolean> {
  const handle = await unlessMissing(file, open(file));
  if (!handle || !expected) {
    await handle?.close();
    return !handle && !expected;
  }
  // One more byte shows that the file is longer.
  const found = forComparing.take(expected.length + 1);
  try {
    let length = 0;
    for (let count = -1; count !== 0 && length < found.length; length += count) {
      count = (await handle.read(found, length, found.length - length, length)).bytesRead;
    }
    return found.subarray(0, length).equals(expected);
  } finally {
    forComparing.giveBack(found);
    await handle.close();
  }
}

export function readIfExists(file: string): Promise<Buffer | undefined> {
  return unlessMissing(file, readFile(file));
}

async function unlessMissing<Result>(path: string, work: Promise<Result>) {
  try {
    return await work;
  } catch (error) {
    if (isAbsence(error)) {
      return undefined;
    }
    throw fileError(path, error);
  }
}

/** The file may be in an archive. */
export async function isFile(path: string): Promise<boolean> {
  try {
    return (await stat(path)).isFile();
  } catch (error) {
    if (!isAbsence(error)) {
      throw fileError(path, error);
    }
    // Only Windows does not say that a path leads through a file.
    return (errorCode(error) === 'ENOTDIR' || process.platform === 'win32') && isPackedFile(path);
  }
}

function isAbsence(error: unknown): boolean {
  return errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR';
}

/** As `readIfExists`, for a file that may be in an archive. */
export async function readPackedIfExists(file: string): Promise<Buffer | undefined> {
  const bytes = await readIfExists(file);
  return bytes ?? ((await isFile(file)) ? buffer((await storedFile(file)).bytes()) : undefined);
}

/**
 * Resolves symbolic links, also if the file does not exist yet. Writers need this, since renaming
 * onto a link would replace the link.
 */
export function followLinks(path: string): Promise<string> {
  const folder = dirname(resolve(path));
  return realpath(path).catch(async () =>
    folder === resolve(path) ? folder : join(await followLinks(folder), basename(resolve(path))),
  );
}

/** Whether two paths name one existing file, even through links or in different letter case. */
export async function isSameFile(a: string, b: string): Promise<boolean> {
  const [first, second] = await Promise.all([a, b].map(identityOf));
  return first !== undefined && first === second;
}

async function identityOf(path: string): Promise<string | undefined> {
  const stats = await stat(path, { bigint: true }).catch(() => undefined);
  // Some network drives have no inode numbers.
  return stats && (stats.ino === 0n ? followLinks(path) : `${stats.dev} ${stats.ino}`);
}

/** Whether a path is one of `places`, or lies in one. */
export function isWithin(path: string, places: ReadonlySet<string>): boolean {
  const parent = dirname(path);
  return places.has(path) || (parent !== path && isWithin(parent, places));
}

/** Opens a file, or stdin for `-`. */
export function openInput(path: string, options: InputOptions): Promise<Input> {
  return path === '-'
    ? Input.fromStream('stdin', process.stdin, options)
    : Input.fromFile(path, options);
}

export async function readTextIfExists(file: string, options: InputOptions) {
  const exists = await statIfExists(file);
  return exists && (await Input.fromFile(file, options)).text();
}

export function withForwardSlashes(path: string): string {
  return process.platform === 'win32' ? path.replaceAll('\\', '/') : path;
}

/** Windows takes `C:` and `c:` for one drive, and VS Code spells it the second way. */
export function withEditorDrive(path: string): string {
  return path.replace(/^[A-Z](?=:[\\/])/, (drive) => drive.toLowerCase());
}

/** The file's name, after as many folders as it takes to tell it from the other paths. */
export function shortPath(path: string, paths: string[]): string {
  if (path === '-') {
    return 'stdin';
  }
  const ending = (file: string, length: number) =>
    resolve(file).split(sep).slice(-length).join('/');
  const others = paths.filter((other) => resolve(other) !== resolve(path));
  let length = 1;
  while (others.some((other) => ending(other, length) === ending(path, length))) {
    length++;
  }
  return ending(path, length);
}
