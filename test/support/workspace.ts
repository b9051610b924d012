import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { examplesFolder } from '../../scripts/lib/paths';
import { scratchFolder } from '../../scripts/lib/scratch';

const RETRY_INTERVAL_MS = 100;

/** A temporary folder holding these files, by relative path. It is removed at exit. */
export function makeFolder(files: Record<string, string | Uint8Array> = {}): string {
  const folder = path.join(scratchFolder('referent-test-'), 'workspace');
  mkdirSync(folder);
  for (const [relativePath, content] of Object.entries(files)) {
    const file = path.join(folder, relativePath);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, content);
  }
  return folder;
}

/** A temporary copy of examples/. It is removed at exit. */
export function copyExamples(): string {
  const folder = makeFolder();
  cpSync(examplesFolder, folder, { recursive: true });
  return folder;
}

/** Repeats an assertion until it stops throwing, and gives its result or its last error. */
export async function eventually<T>(
  assertion: () => T | PromiseLike<T>,
  timeoutMs = 60_000,
): Promise<T> {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    try {
      return await assertion();
    } catch (error) {
      if (Date.now() >= deadline) {
        throw error;
      }
      await delay(RETRY_INTERVAL_MS);
    }
  }
}
