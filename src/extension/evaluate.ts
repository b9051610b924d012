import { isAbsolute, resolve } from 'node:path';
import * as v from 'valibot';
import * as vscode from 'vscode';
import type { DashboardOptions, DashboardState } from '../dashboard/protocol';
import type { Evaluation } from '../evaluate/report';
import { reportJson, withoutDetails, type ReportJson } from '../evaluate/reportJson';
import { type Config, readConfig } from '../project/config';
import { statIfExists } from '../project/files';
import { Cancelled } from '../project/runJob';
import { describeProblem, InputError, messageOf, type Problem } from '../text/problems';
import { Dashboard, DASHBOARD_VIEW_TYPE } from './dashboard';
import { pickFiles } from './evaluatePicks';
import type { Projects } from './projects';
import type { Services } from './services';

const pathSchema = v.pipe(v.string(), v.nonEmpty());

const choicesSchema = v.strictObject({
  gold: pathSchema,
  systems: v.pipe(v.array(pathSchema), v.nonEmpty()),
  className: v.optional(v.string()),
  ignorePrefixes: v.optional(v.boolean()),
});

/** What to evaluate: the arguments of the command. */
type Choices = v.InferOutput<typeof choicesSchema>;

/** Only the choices are remembered, so that a restored dashboard never shows stale scores. */
const LAST_CHOICES_KEY = 'lastEvaluation.v1';

export function registerEvaluate(services: Services): void {
  const evaluator = new Evaluator(services);
  services.context.subscriptions.push(
    vscode.commands.registerCommand('referent.evaluate', (argument: unknown) =>
      argument === undefined ? evaluator.ask() : evaluator.evaluate(parseChoices(argument)),
    ),
    vscode.commands.registerCommand('referent.openDashboard', () => evaluator.open()),
    vscode.window.registerWebviewPanelSerializer(DASHBOARD_VIEW_TYPE, {
      deserializeWebviewPanel: (panel) => Promise.resolve(evaluator.open(panel)),
    }),
  );
}

/** Runs evaluations, one at a time, and keeps the dashboard up to date. */
class Evaluator {
  private readonly dashboard: Dashboard;
  /** What the dashboard goes back to when a run is cancelled. */
  private settled: DashboardState = { status: 'empty' };
  private running: AbortController | undefined;
  private runs = 0;

  constructor(private readonly services: Services) {
    this.dashboard = new Dashboard(services.context.extensionUri, {
      chooseFiles: () => this.ask(),
      rerun: (options) => this.rerun(options),
    });
  }

  /** Shows the last evaluation, in a tab that VS Code has restored if there is one. */
  open(restored?: vscode.WebviewPanel): void {
    if (restored) {
      this.dashboard.adopt(restored);
    } else {
      this.dashboard.reveal();
    }
    const last = this.lastChoices();
    if (last && this.settled.status === 'empty' && !this.running) {
      void this.rerun(last);
    }
  }

  async ask(): Promise<ReportJson | undefined> {
    const files = await pickFiles(this.lastChoices());
    return files && this.evaluate(files).catch(leaveToDashboard);
  }

  /** Gives nothing if it is cancelled. A failure is both shown and thrown. */
  evaluate(choices: Choices): Promise<ReportJson | undefined> {
    this.dashboard.reveal();
    return this.run(choices);
  }

  private async rerun({ className, ignorePrefixes }: DashboardOptions): Promise<void> {
    const last = this.lastChoices();
    if (last) {
      await this.run({ ...last, className, ignorePrefixes }).catch(leaveToDashboard);
    }
  }

  private async run(choices: Choices): Promise<ReportJson | undefined> {
    this.running?.abort();
    const controller = (this.running = new AbortController());
    const options = { className: choices.className, ignorePrefixes: choices.ignorePrefixes };
    this.dashboard.show({ status: 'loading' });
    try {
      const evaluation = await this.score(choices, controller.signal);
      this.settle(choices, { status: 'finished', run: ++this.runs, evaluation, options });
      return reportJson(withoutDetails(evaluation));
    } catch (error) {
      if (error instanceof Cancelled || controller.signal.aborted) {
        return undefined;
      }
      this.settle(choices, { status: 'failed', message: describeFailure(error), options });
      throw error;
    } finally {
      if (this.running === controller) {
        this.running = undefined;
        this.dashboard.show(this.settled);
      }
    }
  }

  private async score(choices: Choices, signal: AbortSignal): Promise<Evaluation> {
    const { jobs, problems, projects } = this.services;
    const found: Problem[] = [];
    const report = (problem: Problem) => found.push(problem);

    const config = await configFor(choices.gold, projects);
    signal.throwIfAborted();

    const request = { ...choices, vocabulary: config?.vocabulary, details: ['causes' as const] };
    try {
      return await jobs.run('evaluate', request, { title: 'Evaluating', report, signal });
    } finally {
      // The project already shows those of its knowledge bases.
      const shown = config?.vocabulary.knowledgeBases.map(({ path }) => path) ?? [];
      const inCorpora = found.filter(({ file }) => !shown.includes(file));
      problems.set('evaluation', inCorpora);
    }
  }

  private settle(choices: Choices, state: DashboardState): void {
    this.settled = state;
    void this.services.context.workspaceState.update(LAST_CHOICES_KEY, choices);
  }

  private lastChoices(): Choices | undefined {
    const stored = this.services.context.workspaceState.get(LAST_CHOICES_KEY);
    return v.is(choicesSchema, stored) ? stored : undefined;
  }
}

/**
 * The referent.json of the gold's workspace folder, or else the workspace's first. It is read
 * afresh, so that a broken one fails the evaluation instead of quietly changing the scores.
 */
async function configFor(gold: string, projects: Projects): Promise<Config | undefined> {
  for (const project of [projects.of(vscode.Uri.file(gold)), ...projects.all]) {
    if (project && (await statIfExists(project.configPath))) {
      // The project already shows the config's warnings.
      return readConfig(project.configPath, () => {});
    }
  }
  return undefined;
}

/** The dashboard already shows the failure, with what to do next. */
function leaveToDashboard(): undefined {
  return undefined;
}

function describeFailure(error: unknown): string {
  if (!(error instanceof InputError)) {
    return messageOf(error);
  }
  const file = vscode.workspace.asRelativePath(error.problem.file);
  return describeProblem({ ...error.problem, file });
}

function parseChoices(argument: unknown): Choices {
  const result = v.safeParse(choicesSchema, argument);
  if (!result.success) {
    const [issue] = result.issues;
    throw new Error(
      'referent.evaluate takes { gold, systems, className?, ignorePrefixes? }. ' +
        `Check ${v.getDotPath(issue) ?? 'the argument'}. ${issue.message}`,
    );
  }
  const { gold, systems } = result.output;
  return { ...result.output, gold: absolute(gold), systems: systems.map(absolute) };
}

function absolute(path: string): string {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  if (folder === undefined && !isAbsolute(path)) {
    throw new Error('referent.evaluate needs absolute paths while no folder is open.');
  }
  return resolve(folder ?? '', path);
}
