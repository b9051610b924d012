import path from 'node:path';
import { distFolder } from '../../scripts/lib/paths';
import { JobProcess } from '../../src/worker/jobProcess';

/** Lends a process for jobs as the editor has it, from dist/. */
export async function withJobProcess<Result>(
  use: (jobProcess: JobProcess) => Promise<Result>,
): Promise<Result> {
  const jobProcess = new JobProcess({
    process: path.join(distFolder, 'jobs.js'),
    worker: path.join(distFolder, 'worker.js'),
  });
  try {
    return await use(jobProcess);
  } finally {
    jobProcess.dispose();
  }
}
