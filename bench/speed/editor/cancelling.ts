import assert from 'node:assert/strict';
import { subscribe } from 'node:diagnostics_channel';
import path from 'node:path';
import { distFolder } from '../../../scripts/lib/paths';
import { Cancelled } from '../../../src/project/cancelling';
import { JobProcess } from '../../../src/project/jobProcess';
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
  const ended = new Promise<void>((resolve) => {
    subscribe('referent.workers', (count) => count === 0 && resolve());
  });
  const jobProcess = new JobProcess({
    process: path.join(distFolder, 'jobs.js'),
    worker: path.join(distFolder, 'worker.js'),
  });
  try {
    const job = { name: 'compile', request, isTrusted: false } as const;
    const context = { progress, report: () => undefined };
    await assert.rejects(jobProcess.run(job, context, controller.signal), Cancelled);
    await ended;
    return performance.now() - cancelledAt;
  } finally {
    jobProcess.dispose();
  }
}
