// Gives host tests a copy of the example project.
import { cpSync, mkdtempSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { examplesFolder } from '../../scripts/lib/paths';
import { closeEditors, replaceFolders, whenIdle } from '../support/driverExtension/steps';

export { whenIdle };

export const run = vscode.commands.executeCommand;

export const projectFolder = () => vscode.workspace.workspaceFolders![0].uri.fsPath;

/** The folder of the project's texts. */
export const textsFolder = () => path.join(projectFolder(), 'texts');

/** Call this first in a `describe`. Tests that decide nothing may share one copy. */
export function useExampleProject({ isShared = false } = {}): void {
  (isShared ? before : beforeEach)(async () => {
    // Beside the workspace file, whose folder the runner removes.
    const parent = path.dirname(vscode.workspace.workspaceFile!.fsPath);
    const folder = mkdtempSync(path.join(parent, 'example-'));
    cpSync(examplesFolder, folder, { recursive: true });
    await replaceFolders([folder]);
    await whenIdle();
  });
  afterEach(async () => {
    await closeEditors();
    await run('notifications.clearAll');
  });
}
