import assert from 'node:assert/strict';
import { subscribe } from 'node:diagnostics_channel';
import { Cancelled } from '../../../src/util/cancelling';
import type { VocabularySettings } from '../../../src/workspace/config/linkerSettings';
import { withJobProcess } from '../../../test/support/jobs';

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
  return withJobProcess(async (jobProcess) => {
    const job = { name: 'compile', request } as const;
    const context = { progress, report: () => undefined };
    await assert.rejects(jobProcess.run(job, context, controller.signal), Cancelled);
    await ended;
    return performance.now() - cancelledAt;
  });
}
