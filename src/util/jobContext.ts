import type { ReportProblem } from './problems';

/** Lets long work report problems and progress to the editor or the command line. Neither function uses `this`. */
export interface JobContext {
  report: ReportProblem;
  /** `share` runs from 0 to 1 within the step that `message` names. */
  progress: (message: string, share?: number) => void;
}

/** A context that discards problems and progress. */
export const QUIET: JobContext = { report: () => undefined, progress: () => undefined };

const ITEMS_BETWEEN_REPORTS = 2 ** 16;

/** Returns a function to call with the index of each of `total` items. A short step reports nothing. */
export function progressOver(progress: JobContext['progress'], message: string, total: number) {
  return (index: number): void => {
    if ((index + 1) % ITEMS_BETWEEN_REPORTS === 0) {
      progress(message, index / total);
    }
  };
}
