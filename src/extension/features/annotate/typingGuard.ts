import * as vscode from 'vscode';
import type { OpenTexts } from '../../state/openTexts';
import { showStatus } from './statusMessage';

/** Keeps typed characters out of the project's texts, where they would replace the selected mention. */
export class TypingGuard implements vscode.Disposable {
  /** One message for each active guard. Without any, typing is not intercepted. */
  private readonly messages: string[] = [];
  private hook?: vscode.Disposable;

  constructor(private readonly texts: OpenTexts) {}

  /** Blocks typing, and shows the message instead, until the result is disposed. */
  start(message: string): vscode.Disposable {
    this.messages.push(message);
    this.hook ??= this.takeOverTyping();
    return new vscode.Disposable(() => {
      this.messages.splice(this.messages.indexOf(message), 1);
      if (this.messages.length === 0) {
        this.dispose();
      }
    });
  }

  private takeOverTyping(): vscode.Disposable | undefined {
    try {
      return vscode.commands.registerCommand('type', (typed: unknown) => {
        if (this.texts.active) {
          showStatus(this.messages[this.messages.length - 1]);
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
