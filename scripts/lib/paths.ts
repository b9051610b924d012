import { accessSync, constants, statSync } from 'node:fs';
import path from 'node:path';

export const root = path.resolve(__dirname, '../..');
export const distFolder = path.join(root, 'dist');
export const examplesFolder = path.join(root, 'examples');
export const resultsFolder = path.join(root, 'test-results');
export const vsixFile = path.join(root, 'referent.vsix');

export const isWindows = process.platform === 'win32';

export function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

export function findOnPath(name: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
  const names = isWindows ? [`${name}.exe`, `${name}.cmd`] : [name];
  return folders.flatMap((folder) => names.map((file) => path.join(folder, file))).find(isProgram);
}
