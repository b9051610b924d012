import { setTimeout as delay } from 'node:timers/promises';
import * as vscode from 'vscode';
import { QUIET, type JobContext } from '../../util/jobContext';
import { JobProcess, type JobFiles } from '../../worker/jobProcess';
import type { JobName, JobRequest, JobResult } from '../../worker/jobs';
import type { ReportProblem } from '../../util/problems';
import { inertMessage, warn } from '../ui/messages';
import { editorEncodings } from './textEncoding';
import { sendFromEditor } from './projectTrust';

export interface JobOptions {
  /** Shown with the progress. */
  title: string;
  report: ReportProblem;
  /** Cancels the job, as the user can. */
  signal?: AbortSignal;
  /** For work that the user did not start: its progress is in the status bar alone. */
  isQuiet?: boolean;
  /** From `keepThread`. */
  thread?: number;
}

/** A job that ends sooner would only flash a notification. */
const NOTIFY_AFTER_MS = 700;

/** Runs long work in a worker, with progress and a Cancel button. */
export class Jobs implements vscode.Disposable {
  private readonly process: JobProcess;

  constructor(readonly files: JobFiles) {
    this.process = new JobProcess(files, { warn, send: sendFromEditor });
  }

  /** Rejects with `InputError` for bad input, and with `Cancelled`. */
  async run<Name extends JobName>(
    name: Name,
    request: JobRequest<Name>,
    { title, report, signal, isQuiet, thread }: JobOptions,
  ): Promise<JobResult<Name>> {
    const controller = new AbortController();
    const cancelled = AbortSignal.any([controller.signal, ...(signal ? [signal] : [])]);

    let bar: vscode.Progress<{ message: string }> | undefined;
    let message = '';
    const progress = (step: string, share?: number) => {
      message = inertMessage(share === undefined ? step : `${step} ${Math.round(100 * share)}%`);
      bar?.report({ message });
    };
    const job = this.runUnseen(name, request, cancelled, { report, progress, thread });
    const ended = Promise.allSettled([job]);

    const isSlow = await Promise.race([ended.then(() => false), delay(NOTIFY_AFTER_MS, true)]);
    if (isSlow) {
      const { Window, Notification } = vscode.ProgressLocation;
      const options = { title, location: isQuiet ? Window : Notification, cancellable: true };
      void vscode.window.withProgress(options, (shown, token) => {
        token.onCancellationRequested(() => controller.abort());
        bar = shown;
        bar.report({ message });
        return ended;
      });
    }
    return job;
  }

  /** Runs a job without showing its progress, for work that nobody waits for. */
  runUnseen<Name extends JobName>(
    name: Name,
    request: JobRequest<Name>,
    signal: AbortSignal,
    { thread, ...context }: JobContext & Pick<JobOptions, 'thread'> = QUIET,
  ): Promise<JobResult<Name>> {
    return this.process.run(
      { name, request, encodings: editorEncodings(), thread },
      context,
      signal,
    );
  }

  keepThread(signal: AbortSignal): number {
    return this.process.keepThread(signal);
  }

  dispose(): void {
    this.process.dispose();
  }
}
