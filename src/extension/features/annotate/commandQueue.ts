import type * as vscode from 'vscode';
import type { TypingGuard } from './typingGuard';
import { showStatus, clearStatus } from './statusMessage';
import { TaskQueue } from '../../../util/taskQueue';

const BEFORE_LIST = 'Keys pressed before the list had opened were ignored.';
/** The default double-click time of operating systems. */
export const DOUBLE_CLICK_MS = 500;

/**
 * Runs commands in order. Keys come faster than commands end, and each depends on the one before.
 */
export class CommandQueue {
  private readonly queue = new TaskQueue();
  /** Shared by the waiting keys. Setting its message drops them, and shows the message instead. */
  private batch: { message?: string } = {};
  private lastClick?: { target: string; until: number };
  private untilList?: vscode.Disposable;

  constructor(private readonly typing: TypingGuard) {}

  /** Queues a command that acts on whatever is in focus when it starts. */
  addKey(run: () => Promise<void>): Promise<void> {
    const { batch } = this;
    this.lastClick = undefined;
    return this.add(() => (batch.message === undefined ? run() : showStatus(batch.message)));
  }

  /** Queues a command for a given mention. The second click of a double click does nothing. */
  addClick(target: string, run: () => Promise<void>): Promise<unknown> {
    if (this.lastClick?.target === target && Date.now() < this.lastClick.until) {
      return this.queue.whenIdle;
    }
    const { batch } = this;
    const click = (this.lastClick = { target, until: Infinity });
    return this.add(() =>
      run().finally(() => (click.until = batch === this.batch ? Date.now() + DOUBLE_CLICK_MS : 0)),
    );
  }

  private add(run: () => void | Promise<void>): Promise<void> {
    return this.queue.run(() => {
      clearStatus();
      return run();
    });
  }

  /** Runs a command that will open a list, and blocks typing in the text until the list is open. */
  async expectingList(run: () => Promise<void>): Promise<void> {
    this.untilList = this.typing.start(BEFORE_LIST);
    try {
      await run();
    } finally {
      this.untilList.dispose();
    }
  }

  /**
   * Waits for the answer to a list or an input box. Keys that are still queued then are dropped:
   * they were meant for the list, and would decide terms that the user has not seen.
   */
  async answerTo<Answer>(question: PromiseLike<Answer>): Promise<Answer> {
    this.untilList?.dispose();
    const answer = await question;
    this.dropWaiting(BEFORE_LIST);
    return answer;
  }

  dropWaiting(message: string): void {
    this.batch.message = message;
    this.batch = {};
  }
}
