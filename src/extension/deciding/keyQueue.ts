import { showFailure } from '../messages';
import { say, unsay } from './statusBar';

/** Keys come faster than commands end, and each must start where the one before it left off. */
export class KeyQueue {
  private last = Promise.resolve();
  private answers = 0;

  /** A command that is not aimed at a place acts on whatever is in focus when its turn comes. */
  add(run: () => Promise<void>, { isAimed }: { isAimed: boolean }): Promise<void> {
    const { answers } = this;
    const runOrSkip = () =>
      isAimed || answers === this.answers
        ? run()
        : say('Keys pressed before the list had opened were ignored.');
    return (this.last = this.last.then(unsay).then(runOrSkip).catch(showFailure));
  }

  /**
   * Waits for the answer to a list or an input box. The keys that are still waiting by then were
   * meant for that, and as commands they would decide terms that nobody has looked at.
   */
  async answerTo<Answer>(question: PromiseLike<Answer>): Promise<Answer> {
    const answer = await question;
    this.answers++;
    return answer;
  }
}
