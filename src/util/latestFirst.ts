/** Runs tasks one at a time. Of those that wait, the latest goes first, as someone is looking at it. */
export class LatestFirst {
  private readonly waiting: (() => void)[] = [];
  private isBusy = false;

  async run<Result>(task: () => Promise<Result>): Promise<Result> {
    if (this.isBusy) {
      await new Promise<void>((start) => this.waiting.push(start));
    }
    this.isBusy = true;
    try {
      return await task();
    } finally {
      const next = this.waiting.pop();
      this.isBusy = next !== undefined;
      next?.();
    }
  }
}
