import { cp } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { statIfExists } from '../project/files';
import { showFailure } from './messages';
import type { Services } from './services';

const FOLDER_NAME = 'referent-example';

export function registerExample({ context }: Services): void {
  context.subscriptions.push(
    vscode.commands.registerCommand('referent.openExample', () =>
      openExample(context.asAbsolutePath('examples')).catch(showFailure),
    ),
  );
}

/** Opens a copy, since decisions are written beside the texts. An earlier copy is opened as it is. */
async function openExample(original: string): Promise<void> {
  const chosen = await vscode.window.showOpenDialog({
    title: `Where to Put the Folder "${FOLDER_NAME}"`,
    openLabel: 'Put It Here',
    canSelectFiles: false,
    canSelectFolders: true,
    defaultUri: vscode.Uri.file(homedir()),
  });
  if (!chosen) {
    return;
  }
  const copy = join(chosen[0].fsPath, FOLDER_NAME);
  if (!(await statIfExists(copy))) {
    await cp(original, copy, { recursive: true });
  }
  const forceNewWindow = vscode.workspace.workspaceFolders !== undefined;
  await vscode.commands.executeCommand('vscode.openFolder', vscode.Uri.file(copy), {
    forceNewWindow,
  });
}
