import * as v from 'valibot';
import * as vscode from 'vscode';
import { haveSameOptions } from '../../../dashboard/options';
import type { EditStatus, DashboardState, Finished } from '../../../dashboard/protocol';
import { DASHBOARD_REPORT_REQUEST } from '../../../dashboard/reportRequest';
import { scoringChoicesOf } from '../../../evaluate/choices';
import type { Correction } from '../../../evaluate/corrections';
import type { Evaluation } from '../../../evaluate/report';
import { applyReviews } from '../../../evaluate/reviews';
import { readConfig } from '../../../workspace/config/config';
import { statIfExists } from '../../../io/files';
import {
  correctionsFileOf,
  readCorrections,
  readReviews,
  reviewsFileOf,
} from '../../../workspace/corpus/goldFiles';
import { isOwnLinker } from '../../../workspace/config/names';
import { Cancelled } from '../../../util/cancelling';
import { describeProblem, InputError, messageOf, type Problem } from '../../../util/problems';
import { showFailure } from '../../ui/messages';
import type { Project } from '../../state/project';
import type { Projects } from '../../state/projects';
import type { Services } from '../../state/services';
import { watchPaths } from '../../state/watch';
import { choicesSchema, type Choices } from './choices';
import type { Panel } from './panel';

/** Only the choices are remembered, so that a restored dashboard never shows stale scores. */
const LAST_CHOICES_KEY = 'lastEvaluation.v1';
/** A system writes its output in many pieces. */
const REFRESH_DELAY_MS = 400;

/** The evaluation on show, and what it was made from. */
export interface Session {
  choices: Choices;
  finished: Finished;
  project?: Project;
  /** The first of the runs, one after another, of this gold and these systems. */
  firstRun: number;
  /** How many changes to the files had been heard of when they were read. */
  changesSeen: number;
  /** The lines of the corrections file at that time. */
  corrections: Correction[];
}

/** Runs evaluations, one at a time, and keeps the dashboard up to date with their files. */
export class Evaluator implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  session?: Session;
  private acts: EditStatus = {};
  /** Those of the run under way, or else of the last that ended. */
  private wanted?: Choices;
  private settledChoices?: Choices;
  private kept?: { gold: string; run: Finished['keptRun'] };
  /** What the dashboard goes back to when a run is cancelled. */
  private settled: DashboardState = { status: 'empty' };
  private isLoading = false;
  private isStale = false;
  private changes = 0;
  private running?: AbortController;
  private lastRun: Promise<unknown> = Promise.resolve();
  private reviewsRead: Promise<unknown> = Promise.resolve();
  private timer?: NodeJS.Timeout;
  private watchers?: vscode.Disposable;
  private runs = 0;

  constructor(
    private readonly services: Services,
    private readonly panel: Panel,
  ) {}

  /** The choices that were last asked for, in this window if it has had any. */
  get choices(): Choices | undefined {
    const stored =
      this.wanted ?? this.services.extensionContext.workspaceState.get(LAST_CHOICES_KEY);
    return v.is(choicesSchema, stored) ? stored : undefined;
  }

  /** For a dashboard that has just been opened: scores the last choices if their result is not at hand. */
  resume(): void {
    if ((this.settled.status === 'empty' || this.isStale) && !this.running) {
      void this.rerun();
    }
  }

  /** The dashboard shows a failure, with what to do next. */
  async rerun(changes: Partial<Choices> = {}): Promise<void> {
    const last = this.choices;
    await (last && this.run({ ...last, ...changes }).catch(() => undefined));
  }

  /** For a change to the files. Gives its number, to compare with a session's `changesSeen`. */
  refreshSoon(): number {
    this.isStale = true;
    this.scheduleRefresh();
    return ++this.changes;
  }

  private scheduleRefresh(): void {
    clearTimeout(this.timer);
    if (this.panel.isOpen && !this.isLoading) {
      this.timer = setTimeout(() => void this.rerun(), REFRESH_DELAY_MS);
      this.postActivity();
    }
  }

  /** The evaluation once it has taken in every change that was heard of, unless that fails. */
  async upToDate(): Promise<Session | undefined> {
    while (this.running ?? (this.isStale && this.choices)) {
      await (this.running ? this.lastRun : this.rerun());
    }
    return this.session;
  }

  /** Gives nothing if it is cancelled. A failure is both shown and thrown. */
  run(choices: Choices): Promise<Evaluation | undefined> {
    const run = this.replaceRun(choices);
    this.lastRun = run.catch(() => undefined);
    return run;
  }

  private async replaceRun(choices: Choices): Promise<Evaluation | undefined> {
    clearTimeout(this.timer);
    this.running?.abort();
    const controller = (this.running = new AbortController());
    this.wanted = choices;
    this.isStale = false;
    this.isLoading = !this.isOnShow(choices);
    if (this.isLoading) {
      this.postState();
    }
    this.postActivity();
    try {
      const session = await this.sessionFor(choices, controller.signal);
      controller.signal.throwIfAborted();
      this.settle(choices, session.finished, session);
      return session.finished.evaluation;
    } catch (error) {
      if (error instanceof Cancelled || controller.signal.aborted) {
        return undefined;
      }
      const message = describeFailure(error);
      this.settle(choices, { status: 'failed', message, options: scoringChoicesOf(choices) });
      throw error;
    } finally {
      if (this.running === controller) {
        this.endRun();
      }
    }
  }

  private async sessionFor(choices: Choices, signal: AbortSignal): Promise<Session> {
    const changesSeen = this.changes;
    const { reviewsRead } = this;
    const project = await projectFor(choices.gold, this.services.projects);
    // The job reports what is wrong with the file.
    const corrections = await readCorrections(choices.gold).catch(() => []);
    const evaluation = await this.score(choices, project, signal);
    // A review that was made meanwhile may have come too late for the job.
    for (let read = reviewsRead; read !== this.reviewsRead;) {
      read = this.reviewsRead;
      applyReviews(evaluation, await readReviews(choices.gold, () => undefined));
    }
    const finished: Finished = {
      status: 'finished',
      run: ++this.runs,
      evaluation,
      options: scoringChoicesOf(choices),
      previous: this.previousScores(choices),
      keptRun: this.kept?.gold === choices.gold ? this.kept.run : undefined,
      canCurate: (project?.config?.vocabulary.knowledgeBases.length ?? 0) > 0,
    };
    const firstRun = (this.isOnShow(choices) ? this.session?.firstRun : undefined) ?? finished.run;
    return { choices, finished, project, firstRun, changesSeen, corrections };
  }

  private endRun(): void {
    this.running = undefined;
    this.isLoading = false;
    this.wanted = this.settledChoices;
    this.postState();
    this.postActivity();
    if (this.isStale) {
      this.scheduleRefresh();
    }
  }

  keepRun({ choices, finished }: Session, system: number): void {
    const { name, measures, cases } = finished.evaluation.systems[system];
    finished.keptRun = { name, measures, cases, options: finished.options };
    this.kept = { gold: choices.gold, run: finished.keptRun };
    this.postState();
  }

  /** Reviews change no score, so they are put into the evaluation on show. */
  reloadReviews(): Promise<void> {
    const read = this.reviewsRead.then(async () => {
      const { session } = this;
      if (session) {
        const { evaluation, run } = session.finished;
        const reviews = await readReviews(session.choices.gold, () => undefined);
        const causes = applyReviews(evaluation, reviews);
        const unmatched = evaluation.reviews?.unmatched ?? 0;
        this.panel.post({ type: 'reviewed', run, causes, unmatched });
      }
    });
    this.reviewsRead = read.catch(() => undefined);
    return read;
  }

  showActs(acts: EditStatus): void {
    this.acts = acts;
    this.postActivity();
  }

  postState(): void {
    this.panel.post({
      type: 'state',
      state: this.isLoading ? { status: 'loading' } : this.settled,
    });
  }

  postActivity(): void {
    const isRefreshing = this.isStale || this.running !== undefined;
    const options = this.wanted && scoringChoicesOf(this.wanted);
    this.panel.post({ type: 'activity', activity: { ...this.acts, isRefreshing, options } });
  }

  private isOnShow({ gold, systems }: Choices): boolean {
    return (
      this.session?.choices.gold === gold &&
      String(this.session.choices.systems) === String(systems)
    );
  }

  /** Scores under other options are no earlier state of these. */
  private previousScores(choices: Choices): Finished['previous'] {
    const { session } = this;
    return session && haveSameOptions(session.choices, choices) && this.isOnShow(choices)
      ? Object.fromEntries(
          session.finished.evaluation.systems.map(({ name, measures }) => [name, measures]),
        )
      : undefined;
  }

  private async score(
    choices: Choices,
    project: Project | undefined,
    signal: AbortSignal,
  ): Promise<Evaluation> {
    const { jobs, problems } = this.services;
    const found: Problem[] = [];
    // Read afresh, so that a broken config fails the evaluation instead of quietly changing the scores.
    const config = project && (await readConfig(project.configPath, () => undefined));
    signal.throwIfAborted();
    this.watch(choices, project ? [project.configPath, ...(config?.files ?? [])] : []);
    const request = { ...choices, ...DASHBOARD_REPORT_REQUEST, vocabulary: config?.vocabulary };
    try {
      return await jobs.run('evaluate', request, {
        title: 'Evaluating',
        report: (problem) => found.push(problem),
        signal,
        isQuiet: !this.isLoading,
      });
    } finally {
      // The project already shows those of its own files.
      problems.set(
        'evaluation',
        found.filter(({ file }) => !config?.files.includes(file)),
      );
    }
  }

  private watch({ gold, systems, featuresFile }: Choices, projectFiles: string[]): void {
    const files = [gold, correctionsFileOf(gold), ...systems, featuresFile, ...projectFiles].filter(
      (path): path is string => path !== undefined && !isOwnLinker(path),
    );
    const old = this.watchers;
    this.watchers = vscode.Disposable.from(
      watchPaths(files, () => this.refreshSoon()),
      watchPaths([reviewsFileOf(gold)], () => void this.reloadReviews().catch(showFailure)),
    );
    old?.dispose();
  }

  private settle(choices: Choices, state: DashboardState, session?: Session): void {
    this.settled = state;
    this.settledChoices = choices;
    this.session = session;
    void this.services.extensionContext.workspaceState.update(LAST_CHOICES_KEY, choices);
    this.changed.fire();
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.watchers?.dispose();
    this.changed.dispose();
  }
}

/** The project of the gold's workspace folder, or else the workspace's first. */
async function projectFor(gold: string, projects: Projects): Promise<Project | undefined> {
  for (const project of [projects.of(vscode.Uri.file(gold)), ...projects.all]) {
    if (project && (await statIfExists(project.configPath))) {
      return project;
    }
  }
  return undefined;
}

function describeFailure(error: unknown): string {
  if (!(error instanceof InputError)) {
    return messageOf(error);
  }
  const file = vscode.workspace.asRelativePath(error.problem.file);
  return describeProblem({ ...error.problem, file });
}
