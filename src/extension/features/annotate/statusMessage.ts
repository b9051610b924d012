import * as vscode from 'vscode';
import { inertLabel } from '../../ui/messages';

const MESSAGE_MS = 6000;
let message: vscode.Disposable | undefined;

/** Shows a short message in the status bar. A notification at every key would be in the way. */
export function showStatus(text: string): void {
  clearStatus();
  message = vscode.window.setStatusBarMessage(inertLabel(text), MESSAGE_MS);
}

/** A message is about one key, and would mislead after the next. */
export function clearStatus(): void {
  message?.dispose();
}
