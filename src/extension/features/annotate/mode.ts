import * as vscode from 'vscode';
import type { Services } from '../../state/services';
import { guardEdits } from './editGuard';
import { ReadOnlyTexts } from './readOnlyTexts';
import type { TypingGuard } from './typingGuard';

export const MODE_MESSAGE = 'Annotation mode is on. Press I for its keys, or Escape to type.';

/** Annotation mode, in which single keys are commands and texts cannot change. The keys are bound in package.json. */
export class Mode implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  readonly readOnly: ReadOnlyTexts;
  private guards?: vscode.Disposable;

  constructor(
    private readonly services: Services,
    private readonly typing: TypingGuard,
  ) {
    this.readOnly = new ReadOnlyTexts(services);
    // The window still has the keys bound if an earlier extension host ended in the mode.
    void bindKeys(false);
  }

  get isOn(): boolean {
    return this.guards !== undefined;
  }

  async enter(): Promise<void> {
    this.guards ??= vscode.Disposable.from(
      this.typing.start(MODE_MESSAGE),
      guardEdits(this.services.texts, MODE_MESSAGE),
    );
    await Promise.all([bindKeys(true), this.readOnly.set(true)]);
    this.changed.fire();
  }

  /** Unlocking briefly shows other texts, so typing stays blocked until that has ended. */
  async leave(): Promise<void> {
    try {
      await this.readOnly.set(false);
    } finally {
      this.guards?.dispose();
      this.guards = undefined;
      await bindKeys(false);
      this.changed.fire();
    }
  }

  dispose(): void {
    this.guards?.dispose();
    vscode.Disposable.from(this.readOnly, this.changed).dispose();
  }
}

function bindKeys(areBound: boolean): Thenable<unknown> {
  return vscode.commands.executeCommand('setContext', 'referent.annotating', areBound);
}
