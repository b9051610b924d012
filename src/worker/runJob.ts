import type { Problem } from '../util/problems';
import type { JobContext } from '../util/jobContext';
import type { Job } from './jobMessages';
import type { JobProcess } from './jobProcess';
import type { JobName, JobResult } from './jobs';
import { WorkerDied } from './workerDeath';

export interface WorkerContext extends JobContext {
  /** Hears, in a sentence, that the worker has died and that another takes over. */
  restarted(message: string): void;
}

const SUBJECT = 'A background job';

/** If a job's worker dies, it gets one more. A fault that the job throws would only come again. */
export async function runJob<Name extends JobName>(
  jobProcess: JobProcess,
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
    return jobProcess.run(job, { ...context, report }, signal);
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
