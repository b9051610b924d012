import { homedir } from 'node:os';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { statIfExists } from '../../../io/files';
import { copyFolder } from '../../../io/writer';

const FOLDER_NAME = 'referent-example';

/** Opens a copy, since decisions are written beside the texts. An earlier copy is opened as it is. */
export async function openExample(original: string): Promise<void> {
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
    await copyFolder(original, copy);
  }
  const forceNewWindow = vscode.workspace.workspaceFolders !== undefined;
  await vscode.commands.executeCommand('vscode.openFolder', vscode.Uri.file(copy), {
    forceNewWindow,
  });
}
