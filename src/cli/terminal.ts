import type { Notice } from '../evaluate/report';
import type { JobContext } from '../util/jobContext';
import { describeProblem, type Problem } from '../util/problems';
import { counted } from '../util/strings';

/** Past this many of a file's errors, or of its warnings, the rest are only counted. */
const MAX_LISTED = 20;

/** Sends problems to stderr, and progress too when a person is watching. */
export class Terminal implements JobContext {
  private readonly tallies = new Map<string, { first: Problem; count: number }>();
  private shownProgress = '';
  private mayPrintResults = true;

  readonly report = (problem: Problem): void => {
    const key = `${problem.severity} ${problem.file}`;
    const tally = this.tallies.get(key) ?? { first: problem, count: 0 };
    this.tallies.set(key, tally);
    if (++tally.count <= MAX_LISTED) {
      this.say(`${problem.severity}: ${describeProblem(problem)}`);
    }
  };

  readonly progress = (message: string, share?: number): void => {
    const line = share === undefined ? message : `${message} ${Math.round(100 * share)}%`;
    // Results and progress would garble each other on one terminal.
    const isShared = process.stdout.isTTY && this.mayPrintResults;
    if (process.stderr.isTTY && !isShared && line !== this.shownProgress) {
      this.clearProgress();
      process.stderr.write(line);
      this.shownProgress = line;
    }
  };

  /** Runs work that prints no result, so that its progress is shown even where results will be. */
  async beforeResults<Result>(work: () => Promise<Result>): Promise<Result> {
    this.mayPrintResults = false;
    try {
      return await work();
    } finally {
      this.mayPrintResults = true;
      this.clearProgress();
    }
  }

  say(message: string): void {
    this.clearProgress();
    // Messages quote users' files, whose control characters must not reach the terminal.
    process.stderr.write(`${message.replace(/[^\P{Cc}\n]/gu, ' ')}\n`);
  }

  notify({ severity, message }: Notice): void {
    this.say(`${severity === 'warning' ? 'warning' : 'note'}: ${message}`);
  }

  /** Prints how many records each file lost, and how many warnings were not listed. */
  finish(): void {
    this.clearProgress();
    for (const { first, count } of this.tallies.values()) {
      if (first.severity === 'error') {
        this.say(`${first.file}: ${counted(count, 'record')} skipped`);
      } else if (count > MAX_LISTED) {
        this.say(`${first.file}: ${counted(count - MAX_LISTED, 'more warning')}`);
      }
    }
  }

  private clearProgress(): void {
    if (this.shownProgress !== '') {
      process.stderr.write('\r\x1b[K');
      this.shownProgress = '';
    }
  }
}
