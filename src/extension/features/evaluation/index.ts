import * as vscode from 'vscode';
import type { Services } from '../../state/services';
import { parseChoices } from './choices';
import { Dashboard } from './dashboard';
import { DASHBOARD_VIEW_TYPE } from './panel';

export function registerEvaluation(services: Services): void {
  const dashboard = new Dashboard(services);
  const { commands, extensionContext } = services;
  commands.register('referent.runEvaluation', (name) => dashboard.runNamed(name));
  commands.register('referent.openDashboard', () => dashboard.open());
  commands.register('referent.exportDashboard', () => dashboard.export('html'));
  commands.register('referent.exportCorrectedGold', () => dashboard.export('correctedGold'));
  extensionContext.subscriptions.push(
    dashboard,
    // Other extensions call this command, so it throws its failures instead of showing them.
    vscode.commands.registerCommand(
      'referent.evaluate',
      (argument: unknown, selection: unknown) => {
        if (argument === undefined || argument instanceof vscode.Uri) {
          return dashboard.ask(chosenPaths(argument, selection));
        }
        return dashboard.evaluate(parseChoices(argument));
      },
    ),
    vscode.window.registerWebviewPanelSerializer(DASHBOARD_VIEW_TYPE, {
      deserializeWebviewPanel: (panel) => Promise.resolve(dashboard.open(panel)),
    }),
  );
}

/** Returns the Explorer item that was clicked, then the other selected items. */
function chosenPaths(clicked: vscode.Uri | undefined, selection: unknown): string[] {
  const uris = [clicked, ...(Array.isArray(selection) ? (selection as unknown[]) : [])];
  return [...new Set(uris.filter((uri) => uri instanceof vscode.Uri).map(({ fsPath }) => fsPath))];
}
