// The entry point of a job's thread, of a linker thread and of the suggesters' thread.
import { parentPort, workerData } from 'node:worker_threads';
import { cachesWritten } from '../io/cache';
import { packResult, type PackedResult } from '../io/resultFile';
import type { JobContext } from '../util/jobContext';
import { useEditorEncodings } from '../workspace/corpus/textEncoding';
import { sendThrough, type Send } from '../workspace/trust/service';
import { JOBS, type Job } from './jobs';
import { LinkerService, type LinkerEvents } from './linkerService';
import { connect, type Port } from './rpc';
import { SuggesterService, type SuggesterEvents } from './suggesterService';

const PROGRESS_INTERVAL_MS = 100;

export interface JobThread {
  runJob(job: Job): Promise<PackedResult>;
}

async function runJob({ name, request, encodings = [] }: Job): Promise<PackedResult> {
  useEditorEncodings(encodings);
  const result = await JOBS[name](request as never, createContext());
  await cachesWritten();
  return packResult(result);
}

function createContext(): JobContext {
  let last = { message: '', time: 0 };
  return {
    report: (problem) => void parent.report.asEvent(problem),
    progress(message, share) {
      if (message !== last.message || Date.now() - last.time >= PROGRESS_INTERVAL_MS) {
        last = { message, time: Date.now() };
        void parent.progress.asEvent(message, share);
      }
    },
  };
}

const linker = new LinkerService({
  onFallback: (message) => void parent.onFallback.asEvent(message),
  onVector: (digest, vector) => void parent.onVector.asEvent(digest, vector),
});
const suggesters = new SuggesterService({
  onProposals: (path, proposals) => void parent.onProposals.asEvent(path, proposals),
  onProblems: (name, problems, failure) => void parent.onProblems.asEvent(name, problems, failure),
  onBusy: (name, isBusy) => void parent.onBusy.asEvent(name, isBusy),
});
const parent = connect<JobContext & LinkerEvents & SuggesterEvents & { send: Send }>(
  parentPort as Port,
  workerData === 'suggesters' ? suggesters : Object.assign(linker, { runJob }),
);

// VS Code applies its proxy settings and certificates only in the editor's own thread, which also
// knows whether the workspace is trusted.
sendThrough((request) => parent.send(request));
