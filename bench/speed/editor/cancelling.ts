import assert from 'node:assert/strict';
import { once } from 'node:events';
import path from 'node:path';
import type { Worker } from 'node:worker_threads';
import { distFolder } from '../../../scripts/lib/paths';
import { Cancelled, runJob } from '../../../src/project/runJob';
import type { VocabularySettings } from '../../../src/project/vocabulary';

/** Cancels the compiling of a vocabulary at a step. Gives the time until its thread has ended. */
export async function timeCancelling(request: VocabularySettings, step: RegExp): Promise<number> {
  const controller = new AbortController();
  let cancelledAt = 0;
  const progress = (message: string) => {
    if (step.test(message) && !controller.signal.aborted) {
      cancelledAt = performance.now();
      controller.abort();
    }
  };
  const ended = once(process, 'worker').then(([worker]: Worker[]) => once(worker, 'exit'));
  const context = { progress, report: () => undefined, restarted: () => undefined };
  const workerFile = path.join(distFolder, 'worker.js');
  await assert.rejects(
    runJob(workerFile, { name: 'compile', request }, context, controller.signal),
    Cancelled,
  );
  await ended;
  return performance.now() - cancelledAt;
}
