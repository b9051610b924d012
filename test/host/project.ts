// Gives host tests a copy of the example project.
import { cpSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { examplesFolder } from '../../scripts/lib/paths';
import { closeEditors, replaceFolders, whenIdle } from '../support/driverExtension/steps';

export { whenIdle };

export const run = vscode.commands.executeCommand;

export const projectFolder = () => vscode.workspace.workspaceFolders![0].uri.fsPath;

/** The folder of the project's texts. */
export const textsFolder = () => path.join(projectFolder(), 'texts');

function switchOffLearning(folder: string): void {
  const file = path.join(folder, 'referent.json');
  const config = JSON.parse(readFileSync(file, 'utf8'));
  writeFileSync(file, JSON.stringify({ ...config, learning: { fromDecisions: false } }));
}

/**
 * Call this first in a `describe`. Tests that change only texts of their own may share one copy,
 * which then does not learn from their decisions.
 */
export function useExampleProject({ isShared = false } = {}): void {
  (isShared ? before : beforeEach)(async () => {
    // Beside the workspace file, whose folder the runner removes.
    const parent = path.dirname(vscode.workspace.workspaceFile!.fsPath);
    const folder = mkdtempSync(path.join(parent, 'example-'));
    cpSync(examplesFolder, folder, { recursive: true });
    if (isShared) {
      switchOffLearning(folder);
    }
    await replaceFolders([folder]);
    await whenIdle();
  });
  afterEach(async () => {
    await closeEditors();
    await run('notifications.clearAll');
  });
}
