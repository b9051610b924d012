/** Runs tasks one at a time. The latest waiting task goes first, because it is the one that the user is waiting for. */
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
