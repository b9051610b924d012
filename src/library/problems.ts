import { describeProblem, type Problem, type ReportProblem } from '../text/problems';

export interface ProblemOptions {
  /** Hears of each skipped record and each doubt. By default they go to `console.warn`. */
  onProblem?: (problem: Problem) => void;
}

export function reporterOf({ onProblem }: ProblemOptions): ReportProblem {
  return (
    onProblem ?? ((problem) => console.warn(`${problem.severity}: ${describeProblem(problem)}`))
  );
}
