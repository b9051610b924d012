import { isDeepStrictEqual } from 'node:util';
import * as v from 'valibot';
import * as vscode from 'vscode';
import type { EditStatus, DashboardState, Finished } from '../../../dashboard/protocol';
import { Sender } from '../../../dashboard/sender';
import { scoringChoicesOf } from '../../../evaluate/choices';
import type { Evaluation } from '../../../evaluate/report';
import { SIDECAR_SUFFIX } from '../../../formats/sidecar';
import { isLockPath } from '../../../io/fileLock';
import { correctionsFileOf, reviewsFileOf } from '../../../workspace/corpus/goldFiles';
import { readHistory, runsFolderOf } from '../../../workspace/corpus/runHistory';
import { Cancelled } from '../../../util/cancelling';
import { InputError, messageOf } from '../../../util/problems';
import { Debouncer } from '../../../util/scheduler';
import { TaskQueue } from '../../../util/taskQueue';
import { describeInWorkspace, showFailure } from '../../ui/messages';
import type { Services } from '../../state/services';
import { watchPaths } from '../../state/watch';
import { choicesSchema, type Choices } from './choices';
import { LiveEvaluation } from './liveEvaluation';
import type { Panel } from './panel';
import { findInputs } from './scoring';
import { hasSameFiles, isComparable, scoresOf, type Session } from './session';

/** Only the choices are remembered, so that a restored dashboard never shows stale scores. */
const LAST_CHOICES_KEY = 'lastEvaluation.v1';
/** A system writes its output in many pieces. */
const REFRESH_DELAY_MS = 400;

/** A checkout changes many sidecars at once. */
const RESCORE_DELAY_MS = 50;

/** Reads the chosen files, and keeps the dashboard up to date with them. */
export class Evaluator implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  readonly sender = new Sender((message) => this.panel.post(message));
  /** The evaluation on display. */
  live?: LiveEvaluation;
  private editStatus: EditStatus = {};
  /** The choices of the run in progress, or else of the last run that ended. */
  private wanted?: Choices;
  private lastChoices?: Choices;
  /** What the dashboard shows while it has no evaluation. */
  private emptyState: Exclude<DashboardState, Finished> = { status: 'empty' };
  private isLoading = false;
  private isStale = false;
  private running?: AbortController;
  /** The sidecars that have changed during that run. Undefined if no part of the gold has. */
  private missed?: Set<string>;
  private readonly unscored = new Set<string>();
  private lastRun: Promise<unknown> = Promise.resolve();
  private readonly historyReads = new TaskQueue();
  private readonly refresh = new Debouncer(REFRESH_DELAY_MS, () => void this.rerun());
  private readonly rescoring = new Debouncer(RESCORE_DELAY_MS, () => void this.rescore());
  private watchers?: vscode.Disposable;
  private runs = 0;

  constructor(
    private readonly services: Services,
    private readonly panel: Panel,
  ) {
    panel.onDidClose(() => this.live?.endThread());
  }

  get session(): Session | undefined {
    return this.live?.session;
  }

  /** The choices last made in this window, or else those remembered for the workspace. */
  get choices(): Choices | undefined {
    const stored =
      this.wanted ?? this.services.extensionContext.workspaceState.get(LAST_CHOICES_KEY);
    return v.is(choicesSchema, stored) ? stored : undefined;
  }

  /** Scores the last choices for a newly opened dashboard, unless they are on display and followed. */
  resume(): void {
    if ((!this.live?.hasThread || this.isStale) && !this.running) {
      void this.rerun();
    }
  }

  /** Never rejects, because the dashboard shows a failure. */
  async rerun(changes: Partial<Choices> = {}): Promise<void> {
    const last = this.choices;
    await (last && this.load({ ...last, ...changes }).catch(() => undefined));
  }

  /** Returns the full report, or undefined if the run is cancelled. A failure is both shown and thrown. */
  async run(choices: Choices): Promise<Evaluation | undefined> {
    return (await this.load(choices))?.whenComplete();
  }

  /** Records a change after which all files must be read again. */
  refreshSoon(): void {
    this.isStale = true;
    this.refresh.cancel();
    if (this.panel.isOpen && !this.isLoading) {
      this.refresh.request();
      this.postActivity();
    }
  }

  /** Scores what has changed in the corrections file, and in these sidecars of the gold. */
  async rescore(sidecars: string[] = []): Promise<void> {
    const { live } = this;
    const all = [...new Set([...this.unscored, ...sidecars])];
    this.unscored.clear();
    this.rescoring.cancel();
    if (this.running) {
      this.missed = new Set([...(this.missed ?? []), ...all]);
    }
    if (!(await live?.rescore(all)) && live === this.live) {
      this.refreshSoon();
    }
    this.changed.fire();
  }

  /** Returns the session once it reflects every recorded change, or undefined if scoring fails. */
  async upToDate(): Promise<Session | undefined> {
    let live;
    do {
      await (this.rescoring.isPending && this.rescore());
      while (this.running ?? (this.isStale && this.choices)) {
        await (this.running ? this.lastRun : this.rerun());
      }
      live = this.live;
      await live?.whenComplete();
    } while (live !== this.live || this.running || (this.isStale && this.choices));
    return this.session;
  }

  private load(choices: Choices): Promise<LiveEvaluation | undefined> {
    const run = this.replaceRun(choices);
    this.lastRun = run.catch(() => undefined);
    return run;
  }

  private async replaceRun(choices: Choices): Promise<LiveEvaluation | undefined> {
    this.refresh.cancel();
    this.running?.abort();
    const controller = (this.running = new AbortController());
    this.wanted = choices;
    this.isStale = false;
    this.missed = undefined;
    this.live?.setSuspended(true);
    this.isLoading = !hasSameFiles(this.session, choices);
    if (this.isLoading) {
      this.postState();
    }
    this.postActivity();
    try {
      return await this.open(choices, controller.signal);
    } catch (error) {
      if (error instanceof Cancelled || controller.signal.aborted) {
        return undefined;
      }
      const message =
        error instanceof InputError ? describeInWorkspace(error.problem) : messageOf(error);
      this.emptyState = { status: 'failed', message, options: scoringChoicesOf(choices) };
      this.sender.clear();
      this.finish(choices, undefined);
      throw error;
    } finally {
      if (this.running === controller) {
        this.endRun();
      }
    }
  }

  /** The evaluation on display goes on taking fixes until the new one has its first scores. */
  private async open(choices: Choices, signal: AbortSignal): Promise<LiveEvaluation> {
    const { services, sender } = this;
    const inputs = await findInputs(services, choices);
    signal.throwIfAborted();
    this.watch(choices.gold, inputs.files);
    const onReport = () => this.changed.fire();
    const live = new LiveEvaluation({ ...inputs, services, sender, choices, onReport });
    try {
      const { report, corrections } = await live.start({ signal, isQuiet: !this.isLoading });
      const history = await this.historyReads.run(() => readHistory(choices.gold));
      signal.throwIfAborted();
      const { session } = this;
      const earlier = isComparable(session, choices) ? session : undefined;
      const finished = {
        status: 'finished' as const,
        run: hasSameFiles(session, choices) ? session.finished.run : ++this.runs,
        options: scoringChoicesOf(choices),
        previous: earlier && scoresOf(earlier.finished.evaluation),
        history,
        corrections,
        canCurate: (inputs.project?.config?.vocabulary.knowledgeBases.length ?? 0) > 0,
      };
      this.isLoading = false;
      live.show(finished, report, earlier);
      this.finish(choices, live);
      return live;
    } catch (error) {
      live.dispose();
      throw error;
    }
  }

  private finish(choices: Choices, live: LiveEvaluation | undefined): void {
    this.live?.dispose();
    this.live = live;
    this.lastChoices = choices;
    void this.services.extensionContext.workspaceState.update(LAST_CHOICES_KEY, choices);
    this.changed.fire();
  }

  private endRun(): void {
    this.running = undefined;
    this.live?.setSuspended(false);
    this.wanted = this.lastChoices;
    if (this.isLoading || !this.live) {
      this.isLoading = false;
      this.postState();
    }
    this.postActivity();
    if (this.isStale) {
      this.refreshSoon();
    } else if (this.missed) {
      void this.rescore([...this.missed]);
    }
  }

  reloadHistory(): Promise<void> {
    return this.historyReads.run(async () => {
      const gold = this.session?.choices.gold;
      const history = gold === undefined ? undefined : await readHistory(gold);
      if (history && gold === this.session?.choices.gold) {
        this.sender.revise({ finished: { history } });
      }
    });
  }

  showEditStatus(status: EditStatus): void {
    if (!isDeepStrictEqual(status, this.editStatus)) {
      this.editStatus = status;
      this.postActivity();
    }
  }

  postState(): void {
    if (this.live && !this.isLoading) {
      this.sender.postResults();
    } else {
      const state = this.isLoading ? { status: 'loading' as const } : this.emptyState;
      this.panel.post({ type: 'state', state });
    }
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
      watchPaths([gold], (file) => this.noteGoldChange(file)),
      watchPaths([correctionsFileOf(gold)], this.rescoring.request),
      watchPaths([reviewsFileOf(gold)], () => void this.live?.reloadReviews().catch(showFailure)),
      watchPaths([runsFolderOf(gold)], () => void this.reloadHistory()),
    );
    old?.dispose();
  }

  private noteGoldChange(file: string): void {
    if (file.endsWith(SIDECAR_SUFFIX)) {
      this.unscored.add(file);
      this.rescoring.request();
    } else if (!isLockPath(file)) {
      this.refreshSoon();
    }
  }

  dispose(): void {
    this.refresh.cancel();
    this.rescoring.cancel();
    this.live?.dispose();
    this.watchers?.dispose();
    this.changed.dispose();
  }
}
