import { statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { ignoreInputError } from '../../util/problems';
import { readConfig, type Config } from './config';
import { CONFIG_FILE, TEAM_FILE } from './names';

/** A cache, since the config is looked up for each text of a corpus. */
const parsed = new Map<string, { stamp: string; config: Promise<Config | undefined> }>();

/**
 * The referent.json in this folder or the nearest above it. An invalid one gives undefined; the
 * code that loads the project reports it.
 */
export function nearestConfig(folder: string): Promise<Config | undefined> {
  const file = nearestConfigFile(folder);
  const ownStamp = file === undefined ? undefined : stampOf(file);
  if (file === undefined || ownStamp === undefined) {
    return Promise.resolve(undefined);
  }
  const stamp = `${ownStamp} ${stampOf(join(dirname(file), TEAM_FILE))}`;
  let entry = parsed.get(file);
  if (entry?.stamp !== stamp) {
    entry = { stamp, config: readConfig(file, () => undefined).catch(ignoreInputError) };
    parsed.set(file, entry);
  }
  return entry.config;
}

/** The scheme of the project around the first of these paths that lies in one. */
export async function schemeFor(...paths: (string | undefined)[]): Promise<Config['scheme']> {
  const inProject = paths.find((path) => path !== undefined && nearestConfigFile(path));
  return inProject === undefined ? undefined : (await nearestConfig(inProject))?.scheme;
}

/** The path of the referent.json in this folder or the nearest above it. */
export function nearestConfigFile(folder: string): string | undefined {
  const file = join(resolve(folder), CONFIG_FILE);
  if (stampOf(file) !== undefined) {
    return file;
  }
  const parent = resolve(folder, '..');
  return parent === dirname(file) ? undefined : nearestConfigFile(parent);
}

function stampOf(file: string): string | undefined {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    return stats && `${stats.ino} ${stats.size} ${stats.ctimeMs}`;
  } catch {
    // A parent folder may not be readable.
    return undefined;
  }
}
