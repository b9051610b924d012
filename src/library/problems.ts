import { describeProblem, type Problem, type ReportProblem } from '../util/problems';

export interface ProblemOptions {
  /** Hears of each skipped record and each doubt. By default they go to `console.warn`. */
  onProblem?: (problem: Problem) => void;
}

export function reporterOf({ onProblem }: ProblemOptions): ReportProblem {
  return (
    onProblem ?? ((problem) => console.warn(`${problem.severity}: ${describeProblem(problem)}`))
  );
}

/** The same, which also keeps what it has told. */
export function recordingReporter(options: ProblemOptions): {
  report: ReportProblem;
  problems: Problem[];
} {
  const problems: Problem[] = [];
  const tell = reporterOf(options);
  const report: ReportProblem = (problem) => {
    problems.push(problem);
    tell(problem);
  };
  return { report, problems };
}
