/** Runs a task a while after it is first asked for, once for all requests in that time. */
export class Soon {
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly delayMs: number,
    private readonly task: () => void,
  ) {}

  readonly request = (): void => {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.task();
    }, this.delayMs);
  };

  dispose(): void {
    clearTimeout(this.timer);
  }
}
