import { setImmediate as nextTurn } from 'node:timers/promises';
import { showFailure } from './messages';

/** Keys that are further apart than this are a pause. */
const PAUSE_MS = 1000;

/** Many tasks wait for the same pause. Each gets a turn of its own, so that keys come between them. */
let queue = Promise.resolve();

/** Runs a task a while after it is first asked for, once for all requests in that time. */
export class Soon {
  private timer?: NodeJS.Timeout;
  private awaitsPause = false;

  constructor(
    private readonly delayMs: number,
    private readonly task: () => void,
  ) {}

  get isDue(): boolean {
    return this.timer !== undefined;
  }

  readonly request = (): void => {
    if (!this.isDue || this.awaitsPause) {
      this.start(this.delayMs);
    }
  };

  /** For work on all of a long text. Each request puts it off again. */
  requestAfterPause(): void {
    if (!this.isDue || this.awaitsPause) {
      this.start(PAUSE_MS);
      this.awaitsPause = true;
    }
  }

  requestFor(text: { isLong: boolean } | undefined): void {
    return text?.isLong ? this.requestAfterPause() : this.request();
  }

  private start(delayMs: number): void {
    this.cancel();
    const timer = setTimeout(() => {
      queue = queue.then(() => this.runInTurn(timer)).catch(showFailure);
    }, delayMs);
    this.timer = timer;
  }

  private async runInTurn(timer: NodeJS.Timeout): Promise<void> {
    await nextTurn();
    if (this.timer === timer) {
      this.cancel();
      this.task();
    }
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.awaitsPause = false;
  }

  dispose(): void {
    this.cancel();
  }
}
