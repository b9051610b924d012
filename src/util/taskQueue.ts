/** Runs tasks one at a time, in the order in which they were added. A failure stops no later task. */
export class TaskQueue {
  /** Resolves once all tasks so far have ended, and never rejects. Each new task replaces it. */
  whenIdle: Promise<unknown> = Promise.resolve();

  run<Result>(task: () => Result | PromiseLike<Result>): Promise<Result> {
    const done = this.whenIdle.then(task);
    this.whenIdle = done.catch(() => undefined);
    return done;
  }
}
