import * as vscode from 'vscode';
import type { PageMessage } from '../../../dashboard/protocol';
import { keepDetails, reportJson, type ReportJson } from '../../../evaluate/reportJson';
import type { Services } from '../../state/services';
import { inform, warn } from '../../ui/messages';
import type { Choices } from './choices';
import { Evaluator } from './evaluator';
import { exportEvaluation, type Export } from './exports';
import { Fixer } from './fixer';
import { KeptRuns } from './keptRuns';
import { Panel } from './panel';
import { pickFiles, pickNamedEvaluation } from './picks';
import type { Session } from './session';
import { Viewer } from './viewer';

/** Routes commands and the page's messages to the evaluator, the fixer and the viewer. */
export class Dashboard implements vscode.Disposable {
  private readonly panel: Panel;
  private readonly evaluator: Evaluator;
  private readonly fixer: Fixer;
  private readonly viewer: Viewer;
  private readonly keptRuns: KeptRuns;

  constructor(private readonly services: Services) {
    this.panel = new Panel(services.extensionContext.extensionUri, (message) =>
      this.receive(message),
    );
    this.evaluator = new Evaluator(services, this.panel);
    this.fixer = new Fixer(services, this.evaluator);
    this.viewer = new Viewer(this.evaluator, this.panel);
    this.keptRuns = new KeptRuns(this.evaluator, this.panel);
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
    const suggesters = this.services.projects.all.flatMap(
      ({ config }) => config?.vocabulary.suggesters ?? [],
    );
    const last = this.evaluator.choices;
    const files = await pickFiles({ last, chosen, hasLinker, suggesters });
    const options = files?.gold === last?.gold ? last : {};
    // A threshold fits only the systems that it was chosen for.
    const threshold =
      String(files?.systems) === String(last?.systems) ? {} : { minConfidence: undefined };
    // The dashboard shows a failure, with what to do next.
    return files && this.evaluate({ ...options, ...threshold, ...files }).catch(() => undefined);
  }

  async evaluate(choices: Choices): Promise<ReportJson | undefined> {
    this.panel.reveal();
    const evaluation = await this.evaluator.run(choices);
    return evaluation && reportJson(keepDetails(evaluation, ['findings']));
  }

  async runNamed(name: unknown): Promise<void> {
    const choices = await pickNamedEvaluation(this.services.projects.all, name);
    await (choices && this.evaluate(choices).catch(() => undefined));
  }

  async export(what: Export, system?: number): Promise<void> {
    await this.fixer.queue.whenIdle;
    const session = await this.evaluator.upToDate();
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
        return this.evaluator.rerun(
          Object.fromEntries(message.changed.map((name) => [name, message.options[name]])),
        );
      case 'undo':
        return this.fixer.undo();
      default: {
        const { session } = this.evaluator;
        const done = session && message.run >= session.firstRun && this.act(message, session);
        return done || warn('The evaluation has just changed, so that was not done. Try again.');
      }
    }
  }

  /** Handles a message about part of an evaluation. Returns undefined if that part is gone. */
  private act(
    message: Extract<PageMessage, { run: number }>,
    session: Session,
  ): Promise<unknown> | undefined {
    const { systems, suspects = [], problems } = session.finished.evaluation;
    const system = systems.at('system' in message ? message.system : 0);
    if (!system) {
      return undefined;
    }
    const { cases = [] } = system;
    const item = 'case' in message ? cases.find(({ id }) => id === message.case) : undefined;
    const suspect =
      'suspect' in message ? suspects.find(({ id }) => id === message.suspect) : undefined;
    switch (message.type) {
      case 'openCase': {
        const spans = (item?.unlocated ? item.gold : (item?.gold ?? item?.system))?.spans ?? [];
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
        const place = problem && { path: problem.file, ranges: [{ start, end: start }] };
        return place && this.viewer.openPlace(place);
      }
      case 'review': {
        const ids = new Set(message.cases);
        const errors = cases.filter(({ id }) => ids.has(id));
        return errors.length > 0 ? this.fixer.review(session, errors, message.verdict) : undefined;
      }
      case 'fix':
        return item && this.fixer.fix(session, message.system, item, message.kind);
      case 'fixSuspect':
        return suspect && this.fixer.fixSuspect(session, suspect);
      case 'fixFinding': {
        const finding = system.findings?.find(({ kind }) => kind === message.finding);
        return finding && this.fixer.fixFinding(session, finding);
      }
      case 'keepRun':
        return this.keptRuns.keep(session, message.note);
      case 'removeRun':
        return this.keptRuns.remove(session, message.key);
      case 'readAnswers':
        return this.keptRuns.postAnswers(session, message.digest);
      case 'export':
        return this.export(message.what, message.system);
    }
  }

  dispose(): void {
    vscode.Disposable.from(this.evaluator, this.viewer).dispose();
  }
}
