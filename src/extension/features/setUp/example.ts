import { cp } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { statIfExists } from '../../../io/files';
import { showFailure } from '../../ui/messages';
import type { Services } from '../../state/services';

const FOLDER_NAME = 'referent-example';

export function registerExample({ extensionContext }: Services): void {
  extensionContext.subscriptions.push(
    vscode.commands.registerCommand('referent.openExample', () =>
      openExample(extensionContext.asAbsolutePath('examples')).catch(showFailure),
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
