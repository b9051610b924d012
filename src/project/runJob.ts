import { Worker } from 'node:worker_threads';
import { InputError, type Problem } from '../text/problems';
import { ownTurn } from '../text/slices';
import type { JobContext } from './jobContext';
import type { JobName, JobRequest, JobResult } from './jobs';
import { onEnd, WorkerDied } from './workerDeath';

export type WorkerMessage =
  | { type: 'progress'; message: string; share?: number }
  | { type: 'problem'; problem: Problem }
  | { type: 'done'; result: unknown }
  | { type: 'refused'; problem: Problem };

interface Job<Name extends JobName> {
  name: Name;
  request: JobRequest<Name>;
}

export interface WorkerContext extends JobContext {
  /** Hears, in a sentence, that the worker has died and that another takes over. */
  restarted(message: string): void;
}

export class Cancelled extends Error {
  constructor() {
    super('Cancelled');
  }
}

export function throwIfCancelled(signal: AbortSignal | undefined): void {
  if (signal?.aborted) {
    throw new Cancelled();
  }
}

const SUBJECT = 'A background job';

/**
 * Runs a job in a worker of its own, so that cancelling is instant and a crash spares other jobs.
 * If the worker dies, the job gets one more. A fault that the job throws would only come again.
 */
export async function runJob<Name extends JobName>(
  workerFile: string,
  job: Job<Name>,
  context: WorkerContext,
  signal: AbortSignal,
): Promise<JobResult<Name>> {
  let reported = 0;
  const attempt = () => {
    let met = 0;
    // The second worker comes upon the problems that the first has reported.
    const report = (problem: Problem) => {
      if (++met > reported) {
        reported = met;
        context.report(problem);
      }
    };
    return runInWorker(workerFile, job, { ...context, report }, signal);
  };
  try {
    return await attempt();
  } catch (error) {
    if (!(error instanceof WorkerDied)) {
      throw error;
    }
    context.restarted(error.restartedMessage(SUBJECT));
  }
  return attempt().catch((error: unknown) => {
    throw error instanceof WorkerDied ? error.givenUp(SUBJECT) : error;
  });
}

async function runInWorker<Name extends JobName>(
  workerFile: string,
  job: Job<Name>,
  context: JobContext,
  signal: AbortSignal,
): Promise<JobResult<Name>> {
  // Starting a thread takes milliseconds, and one event often starts several jobs.
  await ownTurn();
  throwIfCancelled(signal);
  const worker = new Worker(workerFile, { workerData: job });
  try {
    const result = await resultOf(worker, context, signal);
    // A thread that ends gives back its memory page by page, and any other thread that needs memory
    // meanwhile waits for all of that. Taking in a result would then stall ours for tens of milliseconds.
    await worker.terminate();
    throwIfCancelled(signal);
    return result as JobResult<Name>;
  } finally {
    worker.removeAllListeners('message');
    void worker.terminate();
  }
}

function resultOf(worker: Worker, context: JobContext, signal: AbortSignal): Promise<unknown> {
  const ended = new AbortController();
  const outcome = new Promise((resolve, reject) => {
    worker.on('message', (message: WorkerMessage) => {
      if (message.type === 'progress') {
        context.progress(message.message, message.share);
      } else if (message.type === 'problem') {
        context.report(message.problem);
      } else if (message.type === 'done') {
        resolve(message.result);
      } else {
        const { file, line, message: cause } = message.problem;
        reject(new InputError(file, line, cause));
      }
    });
    onEnd(worker, reject);
    signal.addEventListener('abort', () => reject(new Cancelled()), { signal: ended.signal });
  });
  return outcome.finally(() => ended.abort());
}
