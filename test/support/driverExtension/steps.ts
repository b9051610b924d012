// Steps that the driver extension and the host tests share.
import { commands, Uri, window, workspace } from 'vscode';

/** Resolves when these are the workspace's only folders. */
export function replaceFolders(folders: string[]): Promise<void> {
  return new Promise((resolve, reject) => {
    const listener = workspace.onDidChangeWorkspaceFolders(() => {
      listener.dispose();
      resolve();
    });
    const added = folders.map((folder) => ({ uri: Uri.file(folder) }));
    if (!workspace.updateWorkspaceFolders(0, workspace.workspaceFolders?.length ?? 0, ...added)) {
      reject(new Error('VS Code refused to replace the folders.'));
    }
  });
}

/** Closes all editors, and discards their unsaved edits. */
export async function closeEditors(): Promise<void> {
  for (const document of workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
    await window.showTextDocument(document);
    await commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
  }
  await commands.executeCommand('workbench.action.closeAllGroups');
}

let hasStarted = false;

/** Resolves when Referent has finished its commands, saves and linking. */
export async function whenIdle(): Promise<void> {
  if (!hasStarted) {
    // Any command starts the features, which register the one below. This one changes nothing.
    await commands.executeCommand('referent.refreshViews');
    hasStarted = true;
  }
  await commands.executeCommand('_referent.whenIdle');
}
