import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { findOnPath } from './paths';
import { run } from './process';
import { scratchFolder } from './scratch';

function userCacheFolder(): string {
  switch (process.platform) {
    case 'win32':
      return process.env.LOCALAPPDATA || path.join(homedir(), 'AppData', 'Local');
    case 'darwin':
      return path.join(homedir(), 'Library', 'Caches');
    default:
      return process.env.XDG_CACHE_HOME || path.join(homedir(), '.cache');
  }
}

/** Where large development tools are kept, shared by all of a user's clones. */
export function toolsFolder(): string {
  return path.resolve(process.env.REFERENT_TOOLS || path.join(userCacheFolder(), 'referent-tools'));
}

/**
 * The folder of a tool, filled by `install` on first use. It gets its name by one rename once it is
 * complete, so an interrupted or simultaneous install is never mistaken for a finished one.
 */
export function installOnce(name: string, install: (folder: string) => void): string {
  const folder = path.join(toolsFolder(), name);
  if (existsSync(folder)) {
    return folder;
  }
  console.error(`Installing ${name} into ${toolsFolder()} (first use only)...`);
  mkdirSync(toolsFolder(), { recursive: true });
  const unfinished = scratchFolder('unfinished-', toolsFolder());
  install(unfinished);
  try {
    renameSync(unfinished, folder);
  } catch (error) {
    const anotherInstallWon = existsSync(folder);
    if (!anotherInstallWon) {
      throw error;
    }
  }
  return folder;
}

/** Adds a package to `folder`, without running any install script. */
export function npmInstall(folder: string, packageAndVersion: string): void {
  const manifest = path.join(folder, 'package.json');
  if (!existsSync(manifest)) {
    writeFileSync(manifest, '{ "private": true }\n');
  }
  const flags = ['--ignore-scripts', '--omit=dev', '--no-audit', '--no-fund', '--loglevel=error'];
  run(findOnPath('npm') ?? 'npm', ['install', ...flags, packageAndVersion], { cwd: folder });
}
