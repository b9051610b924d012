// Notices changes to the scripts and models that a command line names.
import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { isWithin } from '../../io/files';
import { filesBelow } from '../../io/folders';
import { wordsOfCommand } from '../config/suggesterSettings';

/** A model's folder has few files. Of a larger one, only so many are looked at. */
const MAX_FILES_IN_FOLDER = 500;

/** By path, a file's size and time of change. */
export type Stamps = Map<string, string>;

export async function stampsOfCommand(command: string | string[], folder: string): Promise<Stamps> {
  const root = resolve(folder);
  const stamps: Stamps = new Map();
  for (const path of wordsOfCommand(command).map((word) => resolve(root, word))) {
    // A folder that holds the project changes with every decision.
    if (!isWithin(root, new Set([path]))) {
      // Most words name no file.
      await addStamps(path, stamps).catch(() => undefined);
    }
  }
  return stamps;
}

async function addStamps(path: string, stamps: Stamps): Promise<void> {
  const found = await stat(path);
  if (found.isFile()) {
    stamps.set(path, `${found.size} ${found.mtimeMs}`);
  } else if (found.isDirectory()) {
    const limit = stamps.size + MAX_FILES_IN_FOLDER;
    for await (const file of filesBelow(path)) {
      if (stamps.size >= limit) {
        break;
      }
      await addStamps(file, stamps);
    }
  }
}
