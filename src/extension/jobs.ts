import * as vscode from 'vscode';
import type { JobName, JobRequest, JobResult } from '../project/jobs';
import { runJob } from '../project/runJob';
import type { ReportProblem } from '../text/problems';
import { inertMessage } from './messages';

export interface JobOptions {
  /** Shown with the progress. */
  title: string;
  report: ReportProblem;
  /** Cancels the job, as the user can. */
  signal?: AbortSignal;
}

/** Runs long work in a worker, with progress and a Cancel button. */
export class Jobs implements vscode.Disposable {
  private readonly running = new Set<AbortController>();

  constructor(private readonly workerFile: string) {}

  /** Rejects with `InputError` for bad input, and with `Cancelled`. */
  async run<Name extends JobName>(
    name: Name,
    request: JobRequest<Name>,
    { title, report, signal }: JobOptions,
  ): Promise<JobResult<Name>> {
    const controller = new AbortController();
    signal?.addEventListener('abort', () => controller.abort());
    this.running.add(controller);
    const options = { title, location: vscode.ProgressLocation.Notification, cancellable: true };
    try {
      return await vscode.window.withProgress(options, (bar, token) => {
        token.onCancellationRequested(() => controller.abort());
        const progress = (step: string, share?: number) => {
          const percent = share === undefined ? '' : ` ${Math.round(100 * share)}%`;
          bar.report({ message: inertMessage(step) + percent });
        };
        return runJob(this.workerFile, { name, request }, { report, progress }, controller.signal);
      });
    } finally {
      this.running.delete(controller);
    }
  }

  dispose(): void {
    this.running.forEach((controller) => controller.abort());
  }
}
