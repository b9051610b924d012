import * as vscode from 'vscode';
import type { OpenTexts } from '../openTexts';
import { say } from './statusBar';

/** Annotation mode, in which single keys are commands. The keys are bound in package.json. */
export class Mode implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private on = false;
  private typingGuard?: vscode.Disposable;

  constructor(private readonly texts: OpenTexts) {}

  get isOn(): boolean {
    return this.on;
  }

  async set(on: boolean): Promise<void> {
    this.on = on;
    this.typingGuard?.dispose();
    this.typingGuard = on ? this.guardTyping() : undefined;
    await vscode.commands.executeCommand('setContext', 'referent.annotating', on);
    this.changed.fire();
  }

  /** A key that is no command would replace the selected mention. Outside the mode nothing is hooked. */
  private guardTyping(): vscode.Disposable | undefined {
    try {
      return vscode.commands.registerCommand('type', (typed: unknown) => {
        const document = vscode.window.activeTextEditor?.document;
        if (document && this.texts.of(document)) {
          say('Annotation mode is on. Press I for its keys, or Escape to type.');
          return undefined;
        }
        return vscode.commands.executeCommand('default:type', typed);
      });
    } catch {
      // Only one extension can take over typing, and a Vim emulation may have done so.
      return undefined;
    }
  }

  dispose(): void {
    this.typingGuard?.dispose();
    this.changed.dispose();
  }
}
