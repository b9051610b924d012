import * as v from 'valibot';
import * as vscode from 'vscode';
import type { EditStatus, DashboardState, Finished } from '../../../dashboard/protocol';
import { scoringChoicesOf } from '../../../evaluate/choices';
import type { Evaluation } from '../../../evaluate/report';
import { applyReviews } from '../../../evaluate/reviews';
import { readCorrections, readReviews, reviewsFileOf } from '../../../workspace/corpus/goldFiles';
import { readHistory, runsFolderOf } from '../../../workspace/corpus/runHistory';
import { Cancelled } from '../../../util/cancelling';
import { InputError, messageOf } from '../../../util/problems';
import { Debouncer } from '../../../util/scheduler';
import { describeInWorkspace, showFailure } from '../../ui/messages';
import type { Services } from '../../state/services';
import { watchPaths } from '../../state/watch';
import { choicesSchema, type Choices } from './choices';
import type { Panel } from './panel';
import { findInputs, score } from './scoring';
import { comparableScores, hasSameFiles, type Session } from './session';
import { TaskQueue } from '../../../util/taskQueue';

/** Only the choices are remembered, so that a restored dashboard never shows stale scores. */
const LAST_CHOICES_KEY = 'lastEvaluation.v1';
/** A system writes its output in many pieces. */
const REFRESH_DELAY_MS = 400;

/** Runs evaluations, one at a time, and keeps the dashboard up to date with their files. */
export class Evaluator implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  session?: Session;
  private editStatus: EditStatus = {};
  /** The choices of the run in progress, or else of the last run that ended. */
  private wanted?: Choices;
  private lastChoices?: Choices;
  /** What the dashboard goes back to when a run is cancelled. */
  private lastState: DashboardState = { status: 'empty' };
  private isLoading = false;
  private isStale = false;
  private changes = 0;
  private running?: AbortController;
  private lastRun: Promise<unknown> = Promise.resolve();
  private readonly reviewReads = new TaskQueue();
  private readonly historyReads = new TaskQueue();
  private readonly refresh = new Debouncer(REFRESH_DELAY_MS, () => void this.rerun());
  private watchers?: vscode.Disposable;
  private runs = 0;

  constructor(
    private readonly services: Services,
    private readonly panel: Panel,
  ) {}

  /** The choices last made in this window, or else those remembered for the workspace. */
  get choices(): Choices | undefined {
    const stored =
      this.wanted ?? this.services.extensionContext.workspaceState.get(LAST_CHOICES_KEY);
    return v.is(choicesSchema, stored) ? stored : undefined;
  }

  /** Scores the last choices for a newly opened dashboard, unless their result is up to date. */
  resume(): void {
    if ((this.lastState.status === 'empty' || this.isStale) && !this.running) {
      void this.rerun();
    }
  }

  /** Never rejects, because the dashboard shows a failure. */
  async rerun(changes: Partial<Choices> = {}): Promise<void> {
    const last = this.choices;
    await (last && this.run({ ...last, ...changes }).catch(() => undefined));
  }

  /** Records a file change. Returns its number, to compare with a session's `changesSeen`. */
  refreshSoon(): number {
    this.isStale = true;
    this.scheduleRefresh();
    return ++this.changes;
  }

  private scheduleRefresh(): void {
    this.refresh.cancel();
    if (this.panel.isOpen && !this.isLoading) {
      this.refresh.request();
      this.postActivity();
    }
  }

  /** Returns the session once it reflects every recorded change, or undefined if scoring fails. */
  async upToDate(): Promise<Session | undefined> {
    while (this.running ?? (this.isStale && this.choices)) {
      await (this.running ? this.lastRun : this.rerun());
    }
    return this.session;
  }

  /** Returns undefined if the run is cancelled. A failure is both shown and thrown. */
  run(choices: Choices): Promise<Evaluation | undefined> {
    const run = this.replaceRun(choices);
    this.lastRun = run.catch(() => undefined);
    return run;
  }

  private async replaceRun(choices: Choices): Promise<Evaluation | undefined> {
    this.refresh.cancel();
    this.running?.abort();
    const controller = (this.running = new AbortController());
    this.wanted = choices;
    this.isStale = false;
    this.isLoading = !hasSameFiles(this.session, choices);
    if (this.isLoading) {
      this.postState();
    }
    this.postActivity();
    try {
      const session = await this.sessionFor(choices, controller.signal);
      controller.signal.throwIfAborted();
      this.finish(choices, session.finished, session);
      return session.finished.evaluation;
    } catch (error) {
      if (error instanceof Cancelled || controller.signal.aborted) {
        return undefined;
      }
      const message =
        error instanceof InputError ? describeInWorkspace(error.problem) : messageOf(error);
      this.finish(choices, { status: 'failed', message, options: scoringChoicesOf(choices) });
      throw error;
    } finally {
      if (this.running === controller) {
        this.endRun();
      }
    }
  }

  private async sessionFor(choices: Choices, signal: AbortSignal): Promise<Session> {
    const changesSeen = this.changes;
    const reviewsRead = this.reviewReads.whenIdle;
    const { project, config, files } = await findInputs(this.services, choices);
    // The job reports what is wrong with the corrections file.
    const corrections = await readCorrections(choices.gold).catch(() => []);
    signal.throwIfAborted();
    this.watch(choices.gold, files);
    const options = { config, signal, isQuiet: !this.isLoading };
    const evaluation = await score(this.services, choices, options);
    const history = await this.historyReads.run(() => readHistory(choices.gold));
    // A review that was made meanwhile may have come too late for the job.
    for (let read = reviewsRead; read !== this.reviewReads.whenIdle;) {
      read = this.reviewReads.whenIdle;
      applyReviews(evaluation, await readReviews(choices.gold, () => undefined));
    }
    const finished: Finished = {
      status: 'finished',
      run: ++this.runs,
      evaluation,
      options: scoringChoicesOf(choices),
      previous: comparableScores(this.session, choices),
      history,
      canCurate: (project?.config?.vocabulary.knowledgeBases.length ?? 0) > 0,
    };
    const firstRun = hasSameFiles(this.session, choices) ? this.session.firstRun : finished.run;
    return { choices, finished, project, firstRun, changesSeen, corrections };
  }

  private endRun(): void {
    this.running = undefined;
    this.isLoading = false;
    this.wanted = this.lastChoices;
    this.postState();
    this.postActivity();
    if (this.isStale) {
      this.scheduleRefresh();
    }
  }

  reloadHistory(): Promise<void> {
    return this.historyReads.run(async () => {
      if (this.session) {
        const { choices, finished } = this.session;
        finished.history = await readHistory(choices.gold);
        this.panel.post({ type: 'history', run: finished.run, history: finished.history });
      }
    });
  }

  /** Reviews change no score, so they are applied to the current evaluation without a run. */
  reloadReviews(): Promise<void> {
    return this.reviewReads.run(async () => {
      const { session } = this;
      if (session) {
        const { evaluation, run } = session.finished;
        const reviews = await readReviews(session.choices.gold, () => undefined);
        const causes = applyReviews(evaluation, reviews);
        const unmatched = evaluation.reviews?.unmatched ?? 0;
        this.panel.post({ type: 'reviewed', run, causes, unmatched });
      }
    });
  }

  showEditStatus(status: EditStatus): void {
    this.editStatus = status;
    this.postActivity();
  }

  postState(): void {
    this.panel.post({
      type: 'state',
      state: this.isLoading ? { status: 'loading' } : this.lastState,
    });
  }

  postActivity(): void {
    const isRefreshing = this.isStale || this.running !== undefined;
    const options = this.wanted && scoringChoicesOf(this.wanted);
    this.panel.post({ type: 'activity', activity: { ...this.editStatus, isRefreshing, options } });
  }

  private watch(gold: string, files: string[]): void {
    const old = this.watchers;
    this.watchers = vscode.Disposable.from(
      watchPaths(files, () => this.refreshSoon()),
      watchPaths([reviewsFileOf(gold)], () => void this.reloadReviews().catch(showFailure)),
      watchPaths([runsFolderOf(gold)], () => void this.reloadHistory()),
    );
    old?.dispose();
  }

  private finish(choices: Choices, state: DashboardState, session?: Session): void {
    this.lastState = state;
    this.lastChoices = choices;
    this.session = session;
    void this.services.extensionContext.workspaceState.update(LAST_CHOICES_KEY, choices);
    this.changed.fire();
  }

  dispose(): void {
    this.refresh.cancel();
    this.watchers?.dispose();
    this.changed.dispose();
  }
}
