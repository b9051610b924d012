import { formatTime } from '../../../dashboard/runs';
import { runKey } from '../../../evaluate/history/keptRun';
import { TaskQueue } from '../../../util/taskQueue';
import { keepRuns, readAnswers, removeRun } from '../../../workspace/corpus/runHistory';
import { confirm, inform } from '../../ui/messages';
import type { Evaluator } from './evaluator';
import type { Panel } from './panel';
import type { Session } from './session';

/** Does what the dashboard asks of the gold's history. */
export class KeptRuns {
  /** Of two quick requests to keep a run, the second must see the first. */
  private readonly queue = new TaskQueue();

  constructor(
    private readonly evaluator: Evaluator,
    private readonly panel: Panel,
  ) {}

  keep({ choices: { gold }, finished }: Session, note?: string): Promise<void> {
    const { evaluation, options } = finished;
    return this.queue.run(async () => {
      const added = await keepRuns({ gold, evaluation, options, note, skipsRepeats: true });
      await this.evaluator.reloadHistory();
      if (added.length === 0) {
        inform('This run is already the latest in the history.');
      }
    });
  }

  async remove({ choices: { gold }, finished }: Session, key: string): Promise<void> {
    const run = finished.history.runs.find((one) => runKey(one) === key);
    if (!run) {
      return;
    }
    const detail = `${run.system}, ${formatTime(run.time)}. This cannot be undone.`;
    if (await confirm('Remove this run from the history?', 'Remove', detail)) {
      await this.queue.run(() => removeRun(gold, run));
      await this.evaluator.reloadHistory();
    }
  }

  /** The page gets an answer even if reading fails, so that it does not wait for ever. */
  async postAnswers({ choices: { gold } }: Session, digest: string): Promise<void> {
    let answers = null;
    try {
      answers = await readAnswers(gold, digest);
    } finally {
      this.panel.post({ type: 'answers', digest, answers });
    }
  }
}
