import * as v from 'valibot';
import * as vscode from 'vscode';
import type { DashboardState, Finished } from '../../dashboard/protocol';
import { DASHBOARD_QUESTIONS } from '../../dashboard/questions';
import type { Evaluation } from '../../evaluate/report';
import { applyReviews } from '../../evaluate/reviews';
import { readConfig } from '../../project/config';
import { statIfExists } from '../../project/files';
import { correctionsFileOf, readReviews, reviewsFileOf } from '../../project/goldFiles';
import { isOwnLinker } from '../../project/ownLinkerName';
import { Cancelled } from '../../project/cancelling';
import { describeProblem, InputError, messageOf, type Problem } from '../../text/problems';
import { showFailure } from '../messages';
import type { Project } from '../project';
import type { Projects } from '../projects';
import type { Services } from '../services';
import { watchPaths } from '../watch';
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
}

/** Runs evaluations, one at a time, and keeps the dashboard up to date with their files. */
export class Evaluator implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  session?: Session;
  /** What an undo would take back. */
  undoable?: string;
  private keptRun: Finished['keptRun'];
  /** What the dashboard goes back to when a run is cancelled. */
  private settled: DashboardState = { status: 'empty' };
  private isLoading = false;
  private isStale = false;
  private running?: AbortController;
  private timer?: NodeJS.Timeout;
  private watchers?: vscode.Disposable;
  private runs = 0;

  constructor(
    private readonly services: Services,
    private readonly panel: Panel,
  ) {}

  get lastChoices(): Choices | undefined {
    const stored = this.services.context.workspaceState.get(LAST_CHOICES_KEY);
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
    const last = this.lastChoices;
    await (last && this.run({ ...last, ...changes }).catch(() => undefined));
  }

  refreshSoon(): void {
    clearTimeout(this.timer);
    this.isStale = true;
    if (this.panel.isOpen && !this.isLoading) {
      this.timer = setTimeout(() => void this.rerun(), REFRESH_DELAY_MS);
      this.postActivity();
    }
  }

  /** Gives nothing if it is cancelled. A failure is both shown and thrown. */
  async run(choices: Choices): Promise<Evaluation | undefined> {
    clearTimeout(this.timer);
    this.running?.abort();
    const controller = (this.running = new AbortController());
    this.isStale = false;
    this.isLoading = !this.isOnShow(choices);
    if (this.isLoading) {
      this.postState();
    }
    this.postActivity();
    const { className, ignorePrefixes } = choices;
    const options = { className, ignorePrefixes };
    try {
      const project = await projectFor(choices.gold, this.services.projects);
      const evaluation = await this.score(choices, project, controller.signal);
      const previous = this.previousScores(choices);
      const canCurate = (project?.config?.vocabulary.knowledgeBases.length ?? 0) > 0;
      this.keptRun = this.session?.choices.gold === choices.gold ? this.keptRun : undefined;
      const finished: Finished = {
        status: 'finished',
        run: ++this.runs,
        evaluation,
        options,
        previous,
        keptRun: this.keptRun,
        canCurate,
      };
      this.settle(choices, finished, { choices, finished, project });
      return evaluation;
    } catch (error) {
      if (error instanceof Cancelled || controller.signal.aborted) {
        return undefined;
      }
      this.settle(choices, { status: 'failed', message: describeFailure(error), options });
      throw error;
    } finally {
      if (this.running === controller) {
        this.running = undefined;
        this.isLoading = false;
        this.postState();
        this.postActivity();
        if (this.isStale) {
          this.refreshSoon();
        }
      }
    }
  }

  keepRun(session: Session, system: number): void {
    const { name, measures, cases } = session.finished.evaluation.systems[system];
    session.finished.keptRun = this.keptRun = { name, measures, cases };
    this.postState();
  }

  /** Reviews change no score, so they are put into the evaluation on show. */
  async reloadReviews(): Promise<void> {
    const { session } = this;
    if (session) {
      const { evaluation, run } = session.finished;
      const causes = applyReviews(
        evaluation,
        await readReviews(session.choices.gold, () => undefined),
      );
      this.panel.post({ type: 'reviewed', run, causes });
    }
  }

  postState(): void {
    this.panel.post({
      type: 'state',
      state: this.isLoading ? { status: 'loading' } : this.settled,
    });
  }

  postActivity(): void {
    const isRefreshing = this.isStale || this.running !== undefined;
    this.panel.post({ type: 'activity', activity: { isRefreshing, undoable: this.undoable } });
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
    const hasSameOptions =
      session?.choices.className === choices.className &&
      !session?.choices.ignorePrefixes === !choices.ignorePrefixes;
    return session && hasSameOptions && this.isOnShow(choices)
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
    const request = { ...choices, ...DASHBOARD_QUESTIONS, vocabulary: config?.vocabulary };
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
    this.session = session;
    void this.services.context.workspaceState.update(LAST_CHOICES_KEY, choices);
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
