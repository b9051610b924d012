import { randomBytes } from 'node:crypto';
import {
  mkdir,
  open,
  readdir,
  readFile,
  realpath,
  rename,
  rm,
  stat,
  writeFile,
  type FileHandle,
} from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { Input, type InputOptions } from '../text/input';
import { errorCode, fileError } from '../text/problems';
import { compareText } from '../text/strings';

type Content = string | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** Leaves the old file or the new one, whenever the process dies. */
export async function writeAtomically(file: string, content: Content): Promise<void> {
  const present = await stat(file).catch(() => undefined);
  if (present?.isCharacterDevice() || present?.isFIFO()) {
    // Such as /dev/stdout, which a rename would replace by a file.
    return writeFile(file, content).catch((error: unknown) => rethrowAbout(file, error));
  }
  // Renaming onto a symbolic link would cut the link.
  const target = await realpath(file).catch(() => file);
  const temporary = join(
    dirname(target),
    `.${basename(target)}.${randomBytes(4).toString('hex')}.tmp`,
  );
  try {
    await mkdir(dirname(target), { recursive: true });
    const handle = await open(temporary, 'wx', present?.mode);
    try {
      await writeParts(handle, typeof content === 'string' ? [content] : content);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    rethrowAbout(file, error);
  }
}

/** Each part is made while the one before it is written. */
async function writeParts(handle: FileHandle, parts: Exclude<Content, string>): Promise<void> {
  let writing = Promise.resolve();
  for await (const part of parts) {
    await writing;
    writing = handle.writeFile(part);
    // A failure is thrown where it is awaited, and not while the next part is being made.
    writing.catch(() => undefined);
  }
  await writing;
}

/** An error without a code comes from making the content, and is not the file's fault. */
function rethrowAbout(file: string, error: unknown): never {
  throw errorCode(error) === undefined ? error : fileError(file, error);
}

export function statIfExists(path: string) {
  return unlessMissing(path, stat(path));
}

/** Of a file or a folder, and not of stdin or a pipe, which can be read only once and as it comes. */
export async function statOfStored(path: string) {
  const found = path === '-' ? undefined : await statIfExists(path);
  return found?.isFile() || found?.isDirectory() ? found : undefined;
}

export function readIfExists(file: string): Promise<Buffer | undefined> {
  return unlessMissing(file, readFile(file));
}

async function unlessMissing<Result>(path: string, work: Promise<Result>) {
  try {
    return await work;
  } catch (error) {
    if (errorCode(error) === 'ENOENT') {
      return undefined;
    }
    throw fileError(path, error);
  }
}

export async function isFile(path: string): Promise<boolean> {
  return (await statIfExists(path))?.isFile() === true;
}

/** Sees through links, and through case where the file system ignores it. Both must exist. */
export async function isSameFile(a: string, b: string): Promise<boolean> {
  const real = await Promise.all([a, b].map((path) => realpath(path).catch(() => undefined)));
  return real[0] !== undefined && real[0] === real[1];
}

/** A file, or stdin for `-`. */
export function openInput(path: string, options: InputOptions): Promise<Input> {
  return path === '-'
    ? Input.fromStream('stdin', process.stdin, options)
    : Input.fromFile(path, options);
}

export async function readTextIfExists(file: string, options: InputOptions) {
  const exists = await statIfExists(file);
  return exists && (await Input.fromFile(file, options)).text();
}

/** Every file below a folder, in a fixed order. Hidden files and node_modules are passed over. */
export async function* filesBelow(folder: string): AsyncGenerator<string> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    throw fileError(folder, error);
  });
  for (const entry of entries.sort((a, b) => compareText(a.name, b.name))) {
    if (entry.name.startsWith('.') || entry.name === 'node_modules') {
      continue;
    }
    const path = join(folder, entry.name);
    yield* entry.isDirectory() ? filesBelow(path) : [path];
  }
}

export function withForwardSlashes(path: string): string {
  return process.platform === 'win32' ? path.replaceAll('\\', '/') : path;
}
