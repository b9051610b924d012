// The entry point. VS Code activates it in many windows that have no use for Referent, so the
// features are a separate bundle. That is loaded once there is a project, a dashboard or a command.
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
    ...placeholderCommands(context, start),
    configs,
    configs.onDidCreate(startIfNeeded),
    vscode.workspace.onDidChangeWorkspaceFolders(startIfNeeded),
    vscode.window.tabGroups.onDidChangeTabs(() => hasDashboardTab() && start()),
  );
  context.subscriptions.push(waiting);
  void startIfNeeded();
}

/**
 * Loads and starts in two turns of the event loop, to block less. The benchmark reads the measure.
 */
async function loadFeatures(
  context: vscode.ExtensionContext,
  placeholders: vscode.Disposable,
): Promise<Services> {
  const start = performance.now();
  const { startFeatures } = await import('./features.js');
  await nextTurn();
  placeholders.dispose();
  const services = startFeatures(context);
  performance.measure('referent.features', { start });
  return services;
}

/** Registers placeholders. Each starts the features, and then runs the real command. */
function placeholderCommands(context: vscode.ExtensionContext, start: () => Promise<unknown>) {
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

/** Whether VS Code has restored a dashboard tab, which waits for us to fill it. */
function hasDashboardTab(): boolean {
  return vscode.window.tabGroups.all
    .flatMap(({ tabs }) => tabs)
    .some(
      ({ input }) =>
        input instanceof vscode.TabInputWebview && input.viewType.includes('referent.'),
    );
}

/** VS Code waits a few seconds for this, so the last decisions reach the disk. */
export async function deactivate(): Promise<void> {
  await (await started)?.saver.flush();
}
