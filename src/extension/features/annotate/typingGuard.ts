import * as vscode from 'vscode';
import type { OpenTexts } from '../../state/openTexts';
import { say } from './statusBar';

/** Keeps typed characters out of the project's texts, where they would replace the selected mention. */
export class TypingGuard implements vscode.Disposable {
  /** What to tell someone who types. While there is none, nothing is hooked. */
  private readonly remarks: string[] = [];
  private hook?: vscode.Disposable;

  constructor(private readonly texts: OpenTexts) {}

  /** Guards until the result is disposed of. */
  start(remark: string): vscode.Disposable {
    this.remarks.push(remark);
    this.hook ??= this.takeOverTyping();
    return new vscode.Disposable(() => {
      this.remarks.splice(this.remarks.indexOf(remark), 1);
      if (this.remarks.length === 0) {
        this.dispose();
      }
    });
  }

  private takeOverTyping(): vscode.Disposable | undefined {
    try {
      return vscode.commands.registerCommand('type', (typed: unknown) => {
        const document = vscode.window.activeTextEditor?.document;
        if (document && this.texts.of(document)) {
          say(this.remarks[this.remarks.length - 1]);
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
    this.hook?.dispose();
    this.hook = undefined;
  }
}
