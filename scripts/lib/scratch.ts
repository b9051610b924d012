import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { atExit } from './process';

export function removeFolder(folder: string): void {
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

/** A new empty folder that is removed when this process ends. */
export function scratchFolder(prefix: string, parent = tmpdir()): string {
  // The real path, since macOS reaches its temporary folder through a link.
  const folder = realpathSync.native(mkdtempSync(path.join(parent, prefix)));
  atExit(() => removeFolder(folder));
  return folder;
}
