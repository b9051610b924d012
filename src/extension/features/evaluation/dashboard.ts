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
import { casesIn, type Session } from './session';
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

  export(what: Export, system?: number): Promise<void> {
    const write = (session: Session) => exportEvaluation(this.services, session, what, system);
    return this.withFullReport(write, what === 'correctedGold');
  }

  /** Waits until the report has every fix that was asked for. */
  private async withFullReport(use: (session: Session) => Promise<void>, needsOnlyFixes = false) {
    await this.fixer.queue.whenIdle;
    const session = (needsOnlyFixes && this.evaluator.session) || (await this.evaluator.upToDate());
    if (!session) {
      inform('There is no evaluation to export. Run Referent: Evaluate first.');
    } else if (session.finished.limitation !== undefined && !needsOnlyFixes) {
      warn(`That needs the full report. ${session.finished.limitation}`);
    } else {
      await use(session);
    }
  }

  private async receive(message: PageMessage): Promise<unknown> {
    switch (message.type) {
      case 'ready':
        this.evaluator.postState();
        return this.evaluator.postActivity();
      case 'readParts':
        return this.evaluator.sender.postParts(message.digests);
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
        const done = session?.finished.run === message.run && this.act(message, session);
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
    const suspect =
      'suspect' in message ? suspects.find(({ id }) => id === message.suspect) : undefined;
    switch (message.type) {
      case 'openCase': {
        const item = casesIn(session, message.system, [message.case]).at(0);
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
      case 'review':
        return this.fixer.review(message.system, message.cases, message.verdict);
      case 'fix':
        return this.fixer.fix(message.run, message.system, message.case, message.kind);
      case 'fixSuspects': {
        const ids = new Set(message.suspects);
        const chosen = suspects.filter(({ id }) => ids.has(id));
        return chosen.length > 0 ? this.fixer.fixSuspects(message.run, chosen) : undefined;
      }
      case 'fixFinding': {
        const finding = system.findings?.find(({ kind }) => kind === message.finding);
        return finding && this.fixer.fixFinding(message.run, finding);
      }
      case 'withdrawCorrection':
        return this.fixer.withdraw(message.run, message.key);
      case 'keepRun':
        return this.withFullReport((full) => this.keptRuns.keep(full, message.note));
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
