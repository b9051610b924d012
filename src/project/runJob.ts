import { Worker } from 'node:worker_threads';
import { InputError, type Problem } from '../text/problems';
import type { JobContext } from './jobContext';
import type { JobName, JobRequest, JobResult } from './jobs';

export type WorkerMessage =
  | { type: 'progress'; message: string; share?: number }
  | { type: 'problem'; problem: Problem }
  | { type: 'done'; result: unknown }
  | { type: 'refused'; problem: Problem };

export class Cancelled extends Error {
  constructor() {
    super('Cancelled');
  }
}

/** Runs a job in a worker of its own, so that cancelling is instant and a crash spares other jobs. */
export function runJob<Name extends JobName>(
  workerFile: string,
  job: { name: Name; request: JobRequest<Name> },
  context: JobContext,
  signal: AbortSignal,
): Promise<JobResult<Name>> {
  const worker = new Worker(workerFile, { workerData: job });
  const outcome = new Promise<JobResult<Name>>((resolve, reject) => {
    worker.on('message', (message: WorkerMessage) => {
      if (message.type === 'progress') {
        context.progress(message.message, message.share);
      } else if (message.type === 'problem') {
        context.report(message.problem);
      } else if (message.type === 'done') {
        resolve(message.result as JobResult<Name>);
      } else {
        const { file, line, message: cause } = message.problem;
        reject(new InputError(file, line, cause));
      }
    });
    worker.on('error', reject);
    worker.on('exit', (code) => reject(new Error(`The worker stopped early, with code ${code}`)));
    signal.addEventListener('abort', () => reject(new Cancelled()));
    if (signal.aborted) {
      reject(new Cancelled());
    }
  });
  return outcome.finally(() => void worker.terminate());
}
