// Lists folders and archives alike.
import { readdir, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { collect } from '../util/collections';
import { fileError } from '../util/problems';
import { compareText } from '../util/strings';
import { isIncidental, packedFilesBelow } from './archive';

/** Every file below a folder on disk, in a fixed order. Skips hidden files and node_modules. */
export async function* filesBelow(folder: string): AsyncGenerator<string> {
  for (const entry of await entriesOf(folder)) {
    const path = join(folder, entry.name);
    yield* entry.isDirectory() ? filesBelow(path) : [path];
  }
}

/** Every file below a folder, an archive or a folder in one. Undefined for any other path. */
export async function filesIfFolder(path: string): Promise<string[] | undefined> {
  return (await isFolderOnDisk(path)) ? collect(filesBelow(path)) : packedFilesBelow(path);
}

/** The files of a folder or an archive, without those of its subfolders. */
export async function filesIn(folder: string): Promise<string[]> {
  if (!(await isFolderOnDisk(folder))) {
    return ((await packedFilesBelow(folder)) ?? []).filter(
      (file) => dirname(file) === join(folder),
    );
  }
  const files = (await entriesOf(folder)).filter((entry) => !entry.isDirectory());
  return files.map(({ name }) => join(folder, name));
}

async function isFolderOnDisk(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isDirectory() === true;
}

async function entriesOf(folder: string) {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    throw fileError(folder, error);
  });
  return entries
    .filter(({ name }) => !isIncidental(name))
    .sort((a, b) => compareText(a.name, b.name));
}
