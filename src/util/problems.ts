/** Something wrong with an input, with enough detail for a person to find and fix it. */
export interface Problem {
  /** After an error, something was left out. After a warning, it was read but may be wrong. */
  severity: 'error' | 'warning';
  file: string;
  /** Counted from 1. Absent when the whole file is at fault. */
  line?: number;
  message: string;
}

export type ReportProblem = (problem: Problem) => void;

/** Returns a reporter that passes each problem on, and the list to which it adds them. */
export function recording(next: ReportProblem): { report: ReportProblem; problems: Problem[] } {
  const problems: Problem[] = [];
  const report: ReportProblem = (problem) => {
    problems.push(problem);
    next(problem);
  };
  return { report, problems };
}

/** Input that cannot be used at all. A fault in a single record is reported, not thrown. */
export class InputError extends Error {
  readonly problem: Problem;

  constructor(file: string, line: number | undefined, message: string) {
    const problem: Problem = { severity: 'error', file, line, message };
    super(describeProblem(problem));
    this.problem = problem;
  }
}

/** Returns the problem of an `InputError`. Any other error is a fault of ours, and is thrown again. */
export function problemOf(error: unknown): Problem {
  if (!(error instanceof InputError)) {
    throw error;
  }
  return error.problem;
}

export function ignoreInputError(error: unknown): undefined {
  problemOf(error);
}

export function describeProblem({ file, line, message }: Problem): string {
  return line === undefined ? `${file}: ${message}` : `${file}:${line}: ${message}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  Z_DATA_ERROR: 'the gzip data is damaged',
  Z_BUF_ERROR: 'the gzip data ends too early',
};

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

/** Turns an error of the file system into an `InputError` in plain words. */
export function fileError(file: string, error: unknown): InputError {
  if (error instanceof InputError) {
    return error;
  }
  return new InputError(file, undefined, FILE_FAULTS[errorCode(error) ?? ''] ?? messageOf(error));
}
