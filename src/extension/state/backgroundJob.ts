import { InputError } from '../../util/problems';
import type { Scheduler } from '../../util/scheduler';

/** Runs some work after a pause, one run at a time. A request during a run causes another run. */
export class BackgroundJob {
  isRunning = false;
  private isRequested = false;
  private readonly disposed = new AbortController();

  constructor(
    private readonly scheduler: Scheduler,
    private readonly work: (signal: AbortSignal) => Promise<void>,
  ) {}

  request(): void {
    this.isRequested = true;
    this.scheduler.afterPause(this.run);
  }

  private readonly run = async (): Promise<void> => {
    if (this.isRunning || this.disposed.signal.aborted) {
      return;
    }
    this.isRunning = true;
    this.isRequested = false;
    try {
      await this.work(this.disposed.signal);
    } catch (error) {
      // The project reports a faulty config or knowledge base itself.
      if (!(error instanceof InputError)) {
        throw error;
      }
    } finally {
      this.isRunning = false;
      this.runAgainIfRequested();
    }
  };

  private runAgainIfRequested(): void {
    if (this.isRequested) {
      this.request();
    }
  }

  dispose(): void {
    this.disposed.abort();
  }
}
