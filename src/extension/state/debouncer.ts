import { ownTurn } from '../../util/slices';
import { showFailure } from '../ui/messages';

/** Keys that are further apart than this are a pause. */
const PAUSE_MS = 1000;

/** Runs a task a while after it is first asked for, once for all requests in that time. */
export class Debouncer {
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
    const timer = setTimeout(() => void this.runInTurn(timer).catch(showFailure), delayMs);
    this.timer = timer;
  }

  private async runInTurn(timer: NodeJS.Timeout): Promise<void> {
    // Many tasks wait for the same pause.
    await ownTurn();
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
