import type { ReportProblem } from './problems';

/** Lets long work report problems and progress to the editor or the command line. Neither function uses `this`. */
export interface JobContext {
  report: ReportProblem;
  /** `share` runs from 0 to 1 within the step that `message` names. */
  progress: (message: string, share?: number) => void;
}

/** A context that discards problems and progress. */
export const QUIET: JobContext = { report: () => undefined, progress: () => undefined };
