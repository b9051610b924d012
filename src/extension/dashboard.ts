import * as vscode from 'vscode';
import { dashboardHtml } from '../dashboard/html';
import {
  type DashboardOptions,
  type DashboardState,
  type HostMessage,
  type PageMessage,
  parsePageMessage,
} from '../dashboard/protocol';
import type { Place } from '../evaluate/report';
import type { Position } from '../text/offsets';
import type { Problem } from '../text/problems';
import { showFailure } from './messages';

export const DASHBOARD_VIEW_TYPE = 'referent.dashboard';

/** What the page can ask for, other than opening a place. */
export interface DashboardActions {
  chooseFiles(): Promise<unknown>;
  rerun(options: DashboardOptions): Promise<unknown>;
}

/** The one dashboard tab of a window. Its state outlives the tab. */
export class Dashboard {
  private panel: vscode.WebviewPanel | undefined;
  private state: DashboardState = { status: 'empty' };

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly actions: DashboardActions,
  ) {}

  reveal(): void {
    if (this.panel) {
      this.panel.reveal();
    } else {
      const column = vscode.ViewColumn.Active;
      this.adopt(
        vscode.window.createWebviewPanel(DASHBOARD_VIEW_TYPE, 'Referent Dashboard', column),
      );
    }
  }

  /** Fills a new tab, or one that VS Code has restored. */
  adopt(panel: vscode.WebviewPanel): void {
    this.panel?.dispose();
    this.panel = panel;
    panel.onDidDispose(() => (this.panel = undefined));

    const { webview } = panel;
    const folder = vscode.Uri.joinPath(this.extensionUri, 'dist');
    const address = (file: string) =>
      webview.asWebviewUri(vscode.Uri.joinPath(folder, file)).toString();
    webview.onDidReceiveMessage((message: unknown) => {
      this.receive(parsePageMessage(message)).catch(showFailure);
    });
    webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [folder] };
    webview.html = dashboardHtml({
      source: webview.cspSource,
      script: address('dashboard.js'),
      styles: address('dashboard.css'),
    });
  }

  show(state: DashboardState): void {
    this.state = state;
    // A page that is hidden or still loading misses this, and asks again when it is ready.
    void this.panel?.webview.postMessage({ type: 'state', state } satisfies HostMessage);
  }

  private async receive(message: PageMessage | undefined): Promise<unknown> {
    switch (message?.type) {
      case 'ready':
        return this.show(this.state);
      case 'chooseFiles':
        return this.actions.chooseFiles();
      case 'rerun':
        return this.actions.rerun(message.options);
      case 'openCase': {
        const system = this.evaluationOf(message.run)?.systems.at(message.system);
        return this.open(system?.cases?.at(message.case)?.place);
      }
      case 'openProblem': {
        const problem = this.evaluationOf(message.run)?.problems.at(message.problem);
        return this.open(problem && placeOf(problem));
      }
      case undefined:
        return undefined;
    }
  }

  private evaluationOf(run: number) {
    const { state } = this;
    return state.status === 'finished' && state.run === run ? state.evaluation : undefined;
  }

  private async open(place: Place | undefined): Promise<void> {
    if (!place) {
      return;
    }
    const selections = place.ranges.map(
      ({ start, end }) => new vscode.Selection(toPosition(start), toPosition(end)),
    );
    // Always the same neighbour, so that going down the list does not add columns.
    const ownColumn = this.panel?.viewColumn ?? vscode.ViewColumn.One;
    const viewColumn = ownColumn === vscode.ViewColumn.One ? ownColumn + 1 : ownColumn - 1;
    const editor = await vscode.window.showTextDocument(vscode.Uri.file(place.path), {
      viewColumn,
      selection: selections[0],
    });
    editor.selections = selections;
  }
}

function toPosition({ line, column }: Position): vscode.Position {
  return new vscode.Position(line, column);
}

function placeOf({ file, line = 1 }: Problem): Place {
  const start = { line: line - 1, column: 0 };
  return { path: file, ranges: [{ start, end: start }] };
}
