import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';
import { pathOnDisk } from '../../io/archive';

/**
 * Calls the listener when one of the files, or anything in one of the folders, is created, changed or
 * deleted. Unlike `FileWatcher`, this also works outside the workspace.
 */
export function watchPaths(paths: readonly string[], listener: () => void): vscode.Disposable {
  const watchers = paths.map(pathOnDisk).map((path) => {
    // Glob characters in the name cannot be escaped, so a wildcard matches them.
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
