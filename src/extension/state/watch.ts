import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';
import { pathOnDisk } from '../../io/archive';

/**
 * Calls the listener when one of the files, or anything in one of the folders, is created, changed or
 * deleted. Unlike `FileWatcher`, this also works outside the workspace.
 */
export function watchPaths(
  paths: readonly string[],
  listener: (file: string) => void,
): vscode.Disposable {
  const watchers = paths.map(pathOnDisk).map((path) => {
    // Glob characters in the name cannot be escaped, so a wildcard matches them.
    const name = basename(path).replace(/[[\]{}*?,]/g, '?');
    const isInWorkspace = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(path)) !== undefined;
    // Outside the workspace, watching at every depth could take in a whole home folder.
    const below = isInWorkspace ? `${name}/**` : `${name}/*`;
    return watch(dirname(path), `{${name},${below}}`, ({ fsPath }) => listener(fsPath));
  });
  return vscode.Disposable.from(...watchers);
}

/** Like `watchPaths` for these files, and for any beside them that `belongs` accepts. */
export function watchWithNeighbours(
  files: readonly string[],
  belongs: (file: string) => boolean,
  listener: () => void,
): vscode.Disposable {
  const known = new Set(files.map((file) => vscode.Uri.file(file).fsPath));
  const watchers = [...new Set(files.map(dirname))].map((folder) =>
    watch(folder, '*', ({ fsPath }) => (known.has(fsPath) || belongs(fsPath)) && listener()),
  );
  return vscode.Disposable.from(...watchers);
}

function watch(folder: string, glob: string, listener: (uri: vscode.Uri) => unknown) {
  const pattern = new vscode.RelativePattern(vscode.Uri.file(folder), glob);
  const watcher = vscode.workspace.createFileSystemWatcher(pattern);
  for (const event of [watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete]) {
    event(listener);
  }
  return watcher;
}
