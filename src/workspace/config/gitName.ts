import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

const GIT_TIMEOUT_MS = 3000;

/** The `user.name` that git has for a folder. */
export async function gitNameIn(folder: string): Promise<string | undefined> {
  // Windows looks for a program in the current folder first, and a project may hold a git.exe.
  const options = { cwd: __dirname, timeout: GIT_TIMEOUT_MS };
  const asked = promisify(execFile)('git', ['-C', folder, 'config', 'user.name'], options);
  return (await asked.catch(() => undefined))?.stdout.trim();
}
