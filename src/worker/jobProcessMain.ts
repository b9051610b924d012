// The entry point of the job process. Each job gets a thread of its own, so that it can be stopped
// at any moment and its crash spares the other jobs. A kept thread stays for further jobs.
import { constants } from 'node:os';
import type { PackedResult } from '../io/resultFile';
import type { JobContext } from '../util/jobContext';
import type { Problem } from '../util/problems';
import type { Send } from '../workspace/trust/service';
import { startThread, type Connection } from './connection';
import type { Job } from './jobs';
import { lowerPriority } from './priority';
import { connect, type Port } from './rpc';
import type { JobThread } from './worker';

/** What the job process calls in the editor. */
export interface JobListener {
  progress(id: number, message: string, share?: number): void;
  report(id: number, problem: Problem): void;
  send: Send;
}

export type JobRunner = typeof runner;

/** What such a thread reads stays alive, so frequent collections of young objects would free little. */
const KEPT_THREAD = { resourceLimits: { maxYoungGenerationSizeMb: 192 } };

const [workerFile] = process.argv.slice(2);
const threads = new Map<number, Connection<JobThread>>();

const runner = {
  async run(id: number, job: Job): Promise<PackedResult> {
    const context: JobContext & { send: Send } = {
      progress: (message, share) => void editor.progress.asEvent(id, message, share),
      report: (problem) => void editor.report.asEvent(id, problem),
      send: (request) => editor.send(request),
    };
    const earlier = threads.get(id);
    const thread =
      earlier?.remote.$closed === false
        ? earlier
        : startThread<JobThread>(workerFile, context, job.thread === undefined ? {} : KEPT_THREAD);
    threads.set(id, thread);
    try {
      return await thread.remote.runJob(job);
    } finally {
      if (job.thread === undefined) {
        void runner.cancel(id);
      }
    }
  },

  /** Resolves when the job's thread has ended. */
  async cancel(id: number): Promise<void> {
    const thread = threads.get(id);
    threads.delete(id);
    await thread?.stop();
  },
};

const port: Port = {
  postMessage: (message) => process.send?.(message),
  on: (event, listener) => process.on(event, listener),
};
const editor = connect<JobListener>(port, runner);

lowerPriority(process.pid, constants.priority.PRIORITY_BELOW_NORMAL);
// The editor has gone, and nobody waits for the remaining jobs.
process.on('disconnect', () => process.exit());
process.on('error', () => process.exit());
