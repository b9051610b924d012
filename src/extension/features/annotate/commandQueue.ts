import type * as vscode from 'vscode';
import { showFailure } from '../../ui/messages';
import type { TypingGuard } from './typingGuard';
import { showStatus, clearStatus } from './statusMessage';

const BEFORE_LIST = 'Keys pressed before the list had opened were ignored.';
/** The systems' default for the two clicks of a double click. */
const DOUBLE_CLICK_MS = 500;

/** Keys come faster than commands end, and each must start where the one before it left off. */
export class CommandQueue {
  private last = Promise.resolve();
  /** Replaced whenever the waiting keys are no longer wanted. */
  private round: { message?: string } = {};
  private lastClick?: { aim: string; until: number };
  private untilList?: vscode.Disposable;

  constructor(private readonly typing: TypingGuard) {}

  /** For a command that acts on whatever is in focus when its turn comes. */
  addKey(run: () => Promise<void>): Promise<void> {
    const { round } = this;
    this.lastClick = undefined;
    return this.add(() => (round.message === undefined ? run() : showStatus(round.message)));
  }

  /** For a command that is aimed at a place. The second half of a double click does nothing. */
  addClick(aim: string, run: () => Promise<void>): Promise<void> {
    if (this.lastClick?.aim === aim && Date.now() < this.lastClick.until) {
      return this.last;
    }
    const { round } = this;
    const click = (this.lastClick = { aim, until: Infinity });
    return this.add(() =>
      run().finally(() => (click.until = round === this.round ? Date.now() + DOUBLE_CLICK_MS : 0)),
    );
  }

  private add(run: () => void | Promise<void>): Promise<void> {
    return (this.last = this.last.then(clearStatus).then(run).catch(showFailure));
  }

  /** Runs a command that will open a list. What is typed until then is meant for that, not for the text. */
  async expectingList(run: () => Promise<void>): Promise<void> {
    this.untilList = this.typing.start(BEFORE_LIST);
    try {
      await run();
    } finally {
      this.untilList.dispose();
    }
  }

  /**
   * Waits for the answer to a list or an input box that has just been shown. The keys that are still
   * waiting by then were meant for that, and as commands they would decide terms that nobody has looked at.
   */
  async answerTo<Answer>(question: PromiseLike<Answer>): Promise<Answer> {
    this.untilList?.dispose();
    const answer = await question;
    this.dropWaiting(BEFORE_LIST);
    return answer;
  }

  dropWaiting(message: string): void {
    this.round.message = message;
    this.round = {};
  }
}
