import { ownTurn } from './slices';

/** The user has paused once no key has come for this long. */
export const PAUSE_MS = 1000;
/** Requests that no key caused, such as those of a checkout, are collected for this long. */
const BATCH_MS = 100;

type Task = () => unknown;

/** Runs a task once no further request for it has come for a while. */
export class Debouncer {
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly delayMs: number,
    private readonly task: () => void,
  ) {}

  get isPending(): boolean {
    return this.timer !== undefined;
  }

  readonly request = (): void => this.requestIn(this.delayMs);

  requestIn(delayMs: number): void {
    this.cancel();
    this.timer = setTimeout(() => {
      this.timer = undefined;
      this.task();
    }, delayMs);
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  dispose(): void {
    this.cancel();
  }
}

/**
 * The editor's work has two levels. What the next key depends on runs now. Whatever takes time in
 * proportion to a whole text or project runs after a pause, so that it never delays a key.
 */
export class Scheduler {
  private readonly waiting = new Set<Task>();
  private readonly running = new Set<Promise<unknown>>();
  private readonly pause = new Debouncer(PAUSE_MS, () => void this.now(this.runWaiting()));
  private lastKeyTime = -Infinity;

  constructor(private readonly onError: (error: unknown) => void) {}

  /** Call this for each edit and each decision. It postpones the work that waits for a pause. */
  noteKey(): void {
    this.lastKeyTime = Date.now();
    if (this.waiting.size > 0) {
      this.pause.request();
    }
  }

  /** Registers work that has started, so that `whenIdle` waits for it. A failure goes to `onError`. */
  now(work: PromiseLike<unknown>): Promise<void> {
    const done = Promise.resolve(work)
      .then(() => undefined, this.onError)
      .finally(() => this.running.delete(done));
    this.running.add(done);
    return done;
  }

  /** Runs a task when the user pauses, and soon if they have paused already. Pass the same function to run it only once. */
  afterPause(task: Task): void {
    this.waiting.add(task);
    if (!this.pause.isPending) {
      this.pause.requestIn(Math.max(BATCH_MS, this.lastKeyTime + PAUSE_MS - Date.now()));
    }
  }

  isWaiting(task: Task): boolean {
    return this.waiting.has(task);
  }

  /** Resolves once all work has ended. Work that waits for a pause is started at once. */
  async whenIdle(): Promise<void> {
    while (this.running.size + this.waiting.size > 0) {
      await Promise.all(this.running);
      this.pause.cancel();
      await this.runWaiting();
    }
  }

  /** Each task gets its own turn of the event loop, and a key postpones the remaining ones. */
  private async runWaiting(): Promise<void> {
    const { lastKeyTime } = this;
    for (const task of [...this.waiting]) {
      await ownTurn();
      if (this.lastKeyTime === lastKeyTime && this.waiting.delete(task)) {
        void this.now(Promise.resolve().then(task));
      }
    }
  }

  dispose(): void {
    this.pause.cancel();
    this.waiting.clear();
  }
}
