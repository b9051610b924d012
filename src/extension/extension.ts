// What VS Code loads. It is activated in many windows that have no use for Referent, so the features
// are a bundle of their own, loaded once there is a project, a dashboard or a command to serve.
import { performance } from 'node:perf_hooks';
import { setImmediate as nextTurn } from 'node:timers/promises';
import * as vscode from 'vscode';
import { CONFIG_FILE } from '../workspace/config/names';
import type { Services } from './state/services';

interface Manifest {
  contributes: { commands: { command: string }[] };
}

let started: Promise<Services> | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const start = (): Promise<Services> => (started ??= loadFeatures(context, waiting));
  const startIfNeeded = async () => {
    if (hasDashboardTab() || (await hasProject())) {
      await start();
    }
  };
  const configs = vscode.workspace.createFileSystemWatcher(`**/${CONFIG_FILE}`, false, true, true);
  const waiting = vscode.Disposable.from(
    ...standInsForCommands(context, start),
    configs,
    configs.onDidCreate(startIfNeeded),
    vscode.workspace.onDidChangeWorkspaceFolders(startIfNeeded),
    vscode.window.tabGroups.onDidChangeTabs(() => hasDashboardTab() && start()),
  );
  context.subscriptions.push(waiting);
  void startIfNeeded();
}

/** Loading and starting each take a turn of their own. The measure is for the benchmark. */
async function loadFeatures(
  context: vscode.ExtensionContext,
  standIns: vscode.Disposable,
): Promise<Services> {
  const start = performance.now();
  const { startFeatures } = await import('./features.js');
  await nextTurn();
  standIns.dispose();
  const services = startFeatures(context);
  performance.measure('referent.features', { start });
  return services;
}

/** Each starts the features, which register the real command in its place, and then runs that. */
function standInsForCommands(context: vscode.ExtensionContext, start: () => Promise<unknown>) {
  const { contributes } = context.extension.packageJSON as Manifest;
  return contributes.commands.map(({ command }) =>
    vscode.commands.registerCommand(command, async (...args: unknown[]) => {
      await start();
      return vscode.commands.executeCommand(command, ...args);
    }),
  );
}

async function hasProject(): Promise<boolean> {
  const configs = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) =>
    vscode.workspace.fs.stat(vscode.Uri.joinPath(uri, CONFIG_FILE)),
  );
  return (await Promise.allSettled(configs)).some(({ status }) => status === 'fulfilled');
}

/** One that VS Code has restored from the last session, and that waits for its content. */
function hasDashboardTab(): boolean {
  return vscode.window.tabGroups.all
    .flatMap(({ tabs }) => tabs)
    .some(
      ({ input }) =>
        input instanceof vscode.TabInputWebview && input.viewType.includes('referent.'),
    );
}

/** VS Code waits a few seconds for this, which lets the last decisions reach the disk. */
export async function deactivate(): Promise<void> {
  await (await started)?.saver.flush();
}
