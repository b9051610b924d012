import * as vscode from 'vscode';
import { SIDECAR_SUFFIX, textFileOf } from '../formats/sidecar';
import { Soon } from './soon';

/** Tells the path of each text whose sidecar has come, changed or gone. */
export class SidecarWatcher implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<string>();
  readonly onDidChange = this.changed.event;
  private readonly watcher = vscode.workspace.createFileSystemWatcher(`**/*${SIDECAR_SUFFIX}`);
  private readonly waiting = new Set<string>();
  private readonly pause = new Soon(0, () => {
    this.waiting.forEach((path) => this.changed.fire(path));
    this.waiting.clear();
  });

  /** Each of our own decisions is heard of here too, so news of a long text waits for a pause. */
  constructor(private readonly isOpenAndLong: (textPath: string) => boolean) {
    const { onDidCreate, onDidChange, onDidDelete } = this.watcher;
    for (const event of [onDidCreate, onDidChange, onDidDelete]) {
      event(({ fsPath }) => this.hear(textFileOf(fsPath)));
    }
  }

  private hear(textPath: string): void {
    if (this.isOpenAndLong(textPath)) {
      this.waiting.add(textPath);
      this.pause.requestAfterPause();
    } else {
      this.changed.fire(textPath);
    }
  }

  dispose(): void {
    vscode.Disposable.from(this.watcher, this.pause, this.changed).dispose();
  }
}
