import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';

/** Hears when any of these files, or anything in these folders, comes, changes or goes. */
export function watchPaths(paths: readonly string[], listener: () => void): vscode.Disposable {
  const watchers = paths.map((path) => {
    // A name is no pattern, so its special characters are matched by a wildcard.
    const name = basename(path).replace(/[[\]{}*?,]/g, '?');
    const isInWorkspace = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(path)) !== undefined;
    // Outside the workspace, watching at every depth could take in a whole home folder.
    const below = isInWorkspace ? `${name}/**` : `${name}/*`;
    const pattern = new vscode.RelativePattern(
      vscode.Uri.file(dirname(path)),
      `{${name},${below}}`,
    );
    const watcher = vscode.workspace.createFileSystemWatcher(pattern);
    for (const event of [watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete]) {
      event(() => listener());
    }
    return watcher;
  });
  return vscode.Disposable.from(...watchers);
}
