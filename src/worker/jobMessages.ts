// What the editor, the process for jobs and its workers tell each other.
import type { Problem } from '../util/problems';
import type { JobName, JobRequest } from './jobs';
import type { EditorEncodings } from '../workspace/corpus/textEncoding';
import type { RelayReply, RelayRequest } from './serviceRelay';

export interface Job<Name extends JobName = JobName> {
  name: Name;
  request: JobRequest<Name>;
  encodings?: EditorEncodings;
}

export type JobOrder =
  | { type: 'start'; id: number; job: Job }
  | { type: 'cancel'; id: number }
  | (RelayReply & { id: number });

export type WorkerMessage =
  | { type: 'progress'; message: string; share?: number }
  | { type: 'problem'; problem: Problem }
  | { type: 'done'; result: unknown }
  | { type: 'refused'; problem: Problem }
  | RelayRequest;

/** The last news of each job. Its cause matters only if no result has come. */
interface Ended {
  type: 'ended';
  cause: string;
  /** The worker died, as opposed to the job throwing a fault. */
  hasDied: boolean;
}

export type JobNews = (WorkerMessage | Ended) & { id: number };
