import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { distFolder } from '../../scripts/lib/paths';
import { scratchFolder } from '../../scripts/lib/scratch';

const cacheFolder = scratchFolder('referent-cache-');

export interface CliResult {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** Runs the built command line, with a cache that is not the user's. */
export function referent(
  args: string[],
  options: { cwd?: string; input?: string | Uint8Array; env?: Record<string, string> } = {},
): CliResult {
  const cli = path.join(distFolder, 'cli.js');
  const { status, stdout, stderr, error } = spawnSync(process.execPath, [cli, ...args], {
    ...options,
    env: { ...process.env, REFERENT_CACHE: cacheFolder, ...options.env },
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  // With a status, the error only says that the command left some of its input unread.
  if (error && status === null) {
    throw error;
  }
  return { status, stdout, stderr };
}
