import { unpackResult, type PackedResult } from '../io/resultFile';
import { Cancelled, throwIfCancelled } from '../util/cancelling';
import type { JobContext } from '../util/jobContext';
import { sendWithConsent, type Send } from '../workspace/trust/service';
import { startProcess } from './connection';
import type { JobListener, JobRunner } from './jobProcessMain';
import type { Job, JobName, JobResult } from './jobs';
import type { Remote } from './rpc';
import { countAsWork, Supervisor } from './supervisor';

/** The scripts of the job process and of its threads. */
export interface JobFiles {
  process: string;
  worker: string;
}

interface Options {
  /** Gets a sentence for the user when a job is started again. */
  warn?: (message: string) => void;
  /** Sends the jobs' requests to services. */
  send?: Send;
  /** A process keeps much of the memory that its jobs have freed, so it ends after this long without one. */
  idleMs?: number;
}

/**
 * Runs jobs in another process, at low priority. A thread would not do: it shares V8's helper threads
 * with the editor, and those would collect its garbage and compile its code at the editor's priority.
 */
export class JobProcess {
  private readonly supervisor: Supervisor<JobRunner>;
  /** The contexts of the running jobs, by id. */
  private readonly contexts = new Map<number, JobContext>();
  private readonly keptThreads = new Set<number>();
  private isDisposed = false;
  private readonly idleMs: number;
  private idleTimer?: NodeJS.Timeout;
  private nextId = 0;

  constructor(
    files: JobFiles,
    { warn = () => undefined, send = sendWithConsent, idleMs = 30_000 }: Options = {},
  ) {
    const listener: JobListener = {
      progress: (id, message, share) => this.contexts.get(id)?.progress(message, share),
      report: (id, problem) => this.contexts.get(id)?.report(problem),
      send,
    };
    const start = () => startProcess<JobRunner>(files.process, [files.worker], listener);
    this.supervisor = new Supervisor('A background job', start, warn);
    this.idleMs = idleMs;
  }

  /** Rejects with `InputError`, with `Cancelled`, or with any other error that the job throws. */
  async run<Name extends JobName>(
    job: Job<Name>,
    context: JobContext,
    signal: AbortSignal,
  ): Promise<JobResult<Name>> {
    if (this.isDisposed) {
      throw new Cancelled();
    }
    throwIfCancelled(signal);
    const contextOfAttempt = withoutRepeatedProblems(context);
    const running = this.supervisor
      .call((runner) => this.attempt(runner, job, contextOfAttempt(), signal))
      .then((packed) => unpackResult(packed, signal));
    const result = await countAsWork(running);
    throwIfCancelled(signal);
    return result as JobResult<Name>;
  }

  /**
   * Reserves a thread for jobs that run one after another, until the signal ends it. If the thread
   * dies, the next job gets a new one.
   */
  keepThread(signal: AbortSignal): number {
    const id = this.nextId++;
    this.keptThreads.add(id);
    signal.addEventListener('abort', () => {
      this.keptThreads.delete(id);
      this.supervisor.running?.cancel(id).catch(() => undefined);
      this.stopWhenIdle();
    });
    return id;
  }

  private async attempt(
    runner: Remote<JobRunner>,
    job: Job,
    context: JobContext,
    signal: AbortSignal,
  ): Promise<PackedResult> {
    const id = job.thread ?? this.nextId++;
    const cancel = () => {
      this.contexts.delete(id);
      countAsWork(runner.cancel(id)).catch(() => undefined);
    };
    clearTimeout(this.idleTimer);
    this.contexts.set(id, context);
    signal.addEventListener('abort', cancel);
    try {
      throwIfCancelled(signal);
      return await runner.run(id, job);
    } finally {
      signal.removeEventListener('abort', cancel);
      this.contexts.delete(id);
      this.stopWhenIdle();
    }
  }

  private stopWhenIdle(): void {
    clearTimeout(this.idleTimer);
    if (this.contexts.size + this.keptThreads.size === 0) {
      this.idleTimer = setTimeout(() => this.supervisor.stop(), this.idleMs).unref();
    }
  }

  dispose(): void {
    this.isDisposed = true;
    this.supervisor.stop();
  }
}

/** Makes a context for each attempt at a job. A second attempt finds the first one's problems again. */
function withoutRepeatedProblems(context: JobContext): () => JobContext {
  let reported = 0;
  return () => {
    let found = 0;
    return {
      progress: context.progress,
      report(problem) {
        if (++found > reported) {
          reported = found;
          context.report(problem);
        }
      },
    };
  };
}
