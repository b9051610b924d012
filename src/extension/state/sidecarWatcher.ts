import * as vscode from 'vscode';
import { SIDECAR_SUFFIX, textFileOf } from '../../formats/sidecar';
import { Debouncer } from './debouncer';

/** Tells the path of each text whose sidecar has come, changed or gone. */
export class SidecarWatcher implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<string>();
  readonly onDidChange = this.changed.event;
  private readonly watcher = vscode.workspace.createFileSystemWatcher(`**/*${SIDECAR_SUFFIX}`);
  private readonly waiting = new Map<string, Debouncer>();

  /** Each of our own decisions is heard of here too, so news of a long text waits for a pause. */
  constructor(private readonly isOpenAndLong: (textPath: string) => boolean) {
    const { onDidCreate, onDidChange, onDidDelete } = this.watcher;
    for (const event of [onDidCreate, onDidChange, onDidDelete]) {
      event(({ fsPath }) => this.hear(textFileOf(fsPath)));
    }
  }

  private hear(textPath: string): void {
    if (this.isOpenAndLong(textPath)) {
      const pause = this.waiting.get(textPath) ?? new Debouncer(0, () => this.tell(textPath));
      this.waiting.set(textPath, pause);
      pause.requestAfterPause();
    } else {
      this.tell(textPath);
    }
  }

  private tell(textPath: string): void {
    this.waiting.get(textPath)?.cancel();
    this.waiting.delete(textPath);
    this.changed.fire(textPath);
  }

  dispose(): void {
    vscode.Disposable.from(this.watcher, this.changed, ...this.waiting.values()).dispose();
  }
}
