import * as vscode from 'vscode';
import type { PageMessage } from '../../dashboard/protocol';
import { keepDetails, reportJson, type ReportJson } from '../../evaluate/reportJson';
import { readConfig } from '../../project/config';
import { statIfExists } from '../../project/files';
import { inertLabel, inform, showFailure } from '../messages';
import type { Services } from '../services';
import { parseChoices, type Choices } from './choices';
import { Evaluator, type Session } from './evaluator';
import { exportEvaluation, type Export } from './exports';
import { Fixer } from './fixer';
import { DASHBOARD_VIEW_TYPE, Panel } from './panel';
import { pickFiles } from './picks';
import { Viewer } from './viewer';

export function registerEvaluate(services: Services): void {
  const dashboard = new Dashboard(services);
  const { registerCommand } = vscode.commands;
  services.context.subscriptions.push(
    dashboard,
    registerCommand('referent.evaluate', (argument: unknown, selection: unknown) => {
      if (argument === undefined || argument instanceof vscode.Uri) {
        return dashboard.ask(chosenPaths(argument, selection));
      }
      return dashboard.evaluate(parseChoices(argument));
    }),
    registerCommand('referent.runEvaluation', (name: unknown) =>
      dashboard.runNamed(name).catch(showFailure),
    ),
    registerCommand('referent.openDashboard', () => dashboard.open()),
    registerCommand('referent.exportDashboard', () => dashboard.export('html').catch(showFailure)),
    registerCommand('referent.exportCorrectedGold', () =>
      dashboard.export('correctedGold').catch(showFailure),
    ),
    vscode.window.registerWebviewPanelSerializer(DASHBOARD_VIEW_TYPE, {
      deserializeWebviewPanel: (panel) => Promise.resolve(dashboard.open(panel)),
    }),
  );
}

/** From the Explorer's menu: the item that was clicked, then the others that are selected. */
function chosenPaths(clicked: vscode.Uri | undefined, selection: unknown): string[] {
  const uris = [clicked, ...(Array.isArray(selection) ? (selection as unknown[]) : [])];
  return [...new Set(uris.filter((uri) => uri instanceof vscode.Uri).map(({ fsPath }) => fsPath))];
}

/** Joins the commands and the page's messages to what carries them out. */
class Dashboard implements vscode.Disposable {
  private readonly panel: Panel;
  private readonly evaluator: Evaluator;
  private readonly fixer: Fixer;
  private readonly viewer: Viewer;
  /** Fixes wait for each other, so that undo takes them back in the order in which they were asked for. */
  private fixing: Promise<unknown> = Promise.resolve();

  constructor(private readonly services: Services) {
    this.panel = new Panel(services.context.extensionUri, (message) => this.receive(message));
    this.evaluator = new Evaluator(services, this.panel);
    this.fixer = new Fixer(services, this.evaluator);
    this.viewer = new Viewer(this.evaluator, this.panel);
  }

  /** Shows the last evaluation, in a tab that VS Code has restored if there is one. */
  open(restored?: vscode.WebviewPanel): void {
    if (restored) {
      this.panel.adopt(restored);
    } else {
      this.panel.reveal();
    }
    this.evaluator.resume();
  }

  async ask(chosen: string[] = []): Promise<ReportJson | undefined> {
    const hasLinker = this.services.projects.all.some(
      ({ config }) => config?.vocabulary.knowledgeBases.length,
    );
    const files = await pickFiles({ last: this.evaluator.lastChoices, chosen, hasLinker });
    // The dashboard shows a failure, with what to do next.
    return files && this.evaluate(files).catch(() => undefined);
  }

  async evaluate(choices: Choices): Promise<ReportJson | undefined> {
    this.panel.reveal();
    this.fixer.keepStepsOn(choices.gold);
    const evaluation = await this.evaluator.run(choices);
    return evaluation && reportJson(keepDetails(evaluation, []));
  }

  async runNamed(name: unknown): Promise<void> {
    const rows = [];
    for (const { configPath, folder } of this.services.projects.all) {
      const config =
        (await statIfExists(configPath)) && (await readConfig(configPath, () => undefined));
      for (const [key, choices] of config?.evaluations ?? []) {
        rows.push({ key, choices, label: inertLabel(key), description: inertLabel(folder.name) });
      }
    }
    const fitting = rows.filter(({ key }) => typeof name !== 'string' || key === name);
    if (fitting.length === 0) {
      inform(
        'referent.json names no such evaluation. Add one under "evaluations", with its "gold" and "systems".',
      );
      return;
    }
    const row =
      fitting.length === 1
        ? fitting[0]
        : await vscode.window.showQuickPick(fitting, { title: 'Run Evaluation' });
    await (row && this.evaluate(row.choices).catch(() => undefined));
  }

  async export(what: Export, system?: number): Promise<void> {
    const { session } = this.evaluator;
    if (session) {
      await exportEvaluation(this.services, session, what, system);
    } else {
      inform('There is no evaluation to export. Run Referent: Evaluate first.');
    }
  }

  private async receive(message: PageMessage): Promise<unknown> {
    switch (message.type) {
      case 'ready':
        this.evaluator.postState();
        return this.evaluator.postActivity();
      case 'chooseFiles':
        return this.ask();
      case 'rerun':
        return this.evaluator.rerun({
          className: message.options.className,
          ignorePrefixes: message.options.ignorePrefixes,
        });
      case 'undo':
        return this.inTurn(() => this.fixer.undo());
      default: {
        const { session } = this.evaluator;
        return session?.finished.run === message.run ? this.act(message, session) : undefined;
      }
    }
  }

  /** For the messages that point into an evaluation. An index that points at nothing does nothing. */
  private async act(
    message: Extract<PageMessage, { run: number }>,
    session: Session,
  ): Promise<unknown> {
    const { systems, suspects = [], problems } = session.finished.evaluation;
    const system = systems.at('system' in message ? message.system : 0);
    const item = 'case' in message ? system?.cases?.at(message.case) : undefined;
    const suspect = 'suspect' in message ? suspects.at(message.suspect) : undefined;
    if (!system) {
      return undefined;
    }
    switch (message.type) {
      case 'openCase': {
        const spans = (item?.gold ?? item?.system)?.spans ?? [];
        return (
          item &&
          (message.source
            ? this.viewer.openPlace(item.place)
            : this.viewer.open({ ...item, spans }, system.name))
        );
      }
      case 'openSuspect':
        return suspect && this.viewer.open(suspect, system.name);
      case 'openProblem': {
        const problem = problems.at(message.problem);
        const start = { line: (problem?.line ?? 1) - 1, column: 0 };
        return this.viewer.openPlace(
          problem && { path: problem.file, ranges: [{ start, end: start }] },
        );
      }
      case 'review':
        return this.inTurn(() =>
          this.fixer.review(
            session,
            message.cases.flatMap((index) => system.cases?.at(index) ?? []),
            message,
          ),
        );
      case 'fix':
        return item && this.inTurn(() => this.fixer.fix(session, item, message.kind));
      case 'fixSuspect':
        return suspect && this.inTurn(() => this.fixer.fixSuspect(session, suspect));
      case 'keepRun':
        return this.evaluator.keepRun(session, message.system);
      case 'export':
        return this.export(message.what, message.system);
    }
  }

  private inTurn(work: () => Promise<void>): Promise<unknown> {
    return (this.fixing = this.fixing.then(work).catch(showFailure));
  }

  dispose(): void {
    vscode.Disposable.from(this.evaluator, this.viewer).dispose();
  }
}
