import { describeProblem, type Problem, type ReportProblem } from '../util/problems';

export interface ProblemOptions {
  /** Called for each skipped record and each warning. By default they go to `console.warn`. */
  onProblem?: (problem: Problem) => void;
}

export function reporterOf({ onProblem }: ProblemOptions): ReportProblem {
  return (
    onProblem ?? ((problem) => console.warn(`${problem.severity}: ${describeProblem(problem)}`))
  );
}
