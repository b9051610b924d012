import { randomBytes } from 'node:crypto';
import { mkdir, open, readdir, readFile, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { Input, type InputOptions } from '../text/input';
import { errorCode, fileError } from '../text/problems';
import { compareText } from '../text/strings';

type Content = string | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** Leaves the old file or the new one, whenever the process dies. */
export async function writeAtomically(file: string, content: Content): Promise<void> {
  // Renaming onto a symbolic link would cut the link.
  const target = await realpath(file).catch(() => file);
  const temporary = join(
    dirname(target),
    `.${basename(target)}.${randomBytes(4).toString('hex')}.tmp`,
  );
  try {
    await mkdir(dirname(target), { recursive: true });
    const handle = await open(temporary, 'wx', (await statIfExists(target))?.mode);
    try {
      for await (const part of typeof content === 'string' ? [content] : content) {
        await handle.writeFile(part);
      }
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw errorCode(error) === undefined ? error : fileError(file, error);
  }
}

export async function statIfExists(path: string) {
  try {
    return await stat(path);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') {
      return undefined;
    }
    throw fileError(path, error);
  }
}

export async function readIfExists(file: string): Promise<Buffer | undefined> {
  try {
    return await readFile(file);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') {
      return undefined;
    }
    throw fileError(file, error);
  }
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
