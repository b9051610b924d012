import * as vscode from 'vscode';
import { SIDECAR_SUFFIX, textFileOf } from '../../formats/sidecar';
import { statIfExists } from '../../io/files';
import type { Scheduler } from '../../util/scheduler';

/** A change on disk to something other than a sidecar. */
export interface FileEvent {
  /** A folder that is moved in or deleted gives one event for all its files. */
  kind: 'created' | 'folderCreated' | 'changed' | 'deleted';
  path: string;
}

/** Texts are never looked for in these. The temporary files and locks of a save are hidden too. */
const HIDDEN = /(^|\/)(\.|node_modules(\/|$))/;

/** Watches all files of the workspace. */
export class FileWatcher implements vscode.Disposable {
  private readonly fileChanged = new vscode.EventEmitter<FileEvent>();
  readonly onDidChangeFile = this.fileChanged.event;
  private readonly sidecarChanged = new vscode.EventEmitter<string>();
  /**
   * Gives the path of a text whose sidecar was created, changed or deleted. Every decision of ours
   * changes a sidecar, so these events are collected until the user pauses.
   */
  readonly onDidChangeSidecar = this.sidecarChanged.event;
  private readonly changedSidecars = new Set<string>();
  private readonly flush = () => {
    const textPaths = [...this.changedSidecars];
    this.changedSidecars.clear();
    textPaths.forEach((path) => this.sidecarChanged.fire(path));
  };
  private readonly watcher = vscode.workspace.createFileSystemWatcher('**/*');

  constructor(private readonly scheduler: Scheduler) {
    this.watcher.onDidCreate((uri) => this.report('created', uri));
    this.watcher.onDidChange((uri) => this.report('changed', uri));
    this.watcher.onDidDelete((uri) => this.report('deleted', uri));
  }

  private async report(kind: FileEvent['kind'], uri: vscode.Uri): Promise<void> {
    const path = uri.fsPath;
    if (path.endsWith(SIDECAR_SUFFIX)) {
      this.changedSidecars.add(textFileOf(path));
      this.scheduler.afterPause(this.flush);
    } else if (!HIDDEN.test(vscode.workspace.asRelativePath(uri, false))) {
      const isNewFolder = kind === 'created' && (await isFolder(path));
      this.fileChanged.fire({ kind: isNewFolder ? 'folderCreated' : kind, path });
    }
  }

  dispose(): void {
    vscode.Disposable.from(this.watcher, this.fileChanged, this.sidecarChanged).dispose();
  }
}

async function isFolder(path: string): Promise<boolean> {
  const found = await statIfExists(path).catch(() => undefined);
  return found?.isDirectory() ?? false;
}
