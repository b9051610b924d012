import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { examplesFolder } from '../../scripts/lib/paths';
import { scratchFolder } from '../../scripts/lib/scratch';

/** Each check costs processor time, so the checks of a long wait come less often. */
const RETRY_INTERVALS_MS = [50, 100, 100, 200, 200, 400];

/** How long a test waits for something to happen. Generous, for a busy machine. */
export const WAIT_MS = Number(process.env.REFERENT_TEST_WAIT_MS) || 60_000;

/** A temporary folder holding these files, by relative path. It is removed at exit. */
export function makeFolder(files: Record<string, string | Uint8Array> = {}): string {
  const folder = path.join(scratchFolder('referent-test-'), 'workspace');
  mkdirSync(folder);
  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder: string, files: Record<string, string | Uint8Array>): void {
  for (const [relativePath, content] of Object.entries(files)) {
    const file = path.join(folder, relativePath);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, content);
  }
}

/** A temporary copy of examples/. It is removed at exit. */
export function copyExamples(): string {
  const folder = makeFolder();
  cpSync(examplesFolder, folder, { recursive: true });
  return folder;
}

/** Repeats an assertion until it stops throwing, and returns its result or its last error. */
export async function eventually<T>(
  assertion: () => T | PromiseLike<T>,
  timeoutMs = WAIT_MS,
): Promise<T> {
  const deadline = Date.now() + timeoutMs;
  for (let attempt = 0; ; attempt++) {
    try {
      return await assertion();
    } catch (error) {
      if (Date.now() >= deadline) {
        throw error;
      }
      await delay(RETRY_INTERVALS_MS[attempt] ?? RETRY_INTERVALS_MS.at(-1));
    }
  }
}
