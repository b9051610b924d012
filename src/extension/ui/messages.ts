import * as vscode from 'vscode';
import { uriOfFile } from './packedFiles';
import { Cancelled } from '../../util/cancelling';
import { describeProblem, InputError, messageOf, type Problem } from '../../util/problems';

// VS Code reads markup in several places that look like plain text. These functions escape it.

const ZERO_WIDTH_SPACE = '\u200b';

/** For notifications, which turn `[text](command:…)` into a link that runs a command. */
export function inertMessage(text: string): string {
  return text.replaceAll('](', `]${ZERO_WIDTH_SPACE}(`);
}

/** For quick picks and the status bar, which turn `$(name)` into an icon. */
export function inertLabel(text: string): string {
  return text.replaceAll('$(', `$${ZERO_WIDTH_SPACE}(`).replace(/\s+/g, ' ');
}

/** For hovers. Escaping every ASCII punctuation mark also keeps addresses from becoming links. */
export function inertMarkdown(text: string): string {
  return inertLabel(text).replace(/[!-/:-@[-`{-~]/g, '\\$&');
}

export function inform(message: string): void {
  void vscode.window.showInformationMessage(inertMessage(message));
}

export function warn(message: string): void {
  void vscode.window.showWarningMessage(inertMessage(message));
}

/** Asks in a modal dialog. Returns whether the user pressed the button. */
export async function confirm(question: string, button: string, detail?: string): Promise<boolean> {
  const answer = await vscode.window.showWarningMessage(question, { modal: true, detail }, button);
  return answer !== undefined;
}

/** Describes a problem, with the path of its file relative to the workspace. */
export function describeInWorkspace(problem: Problem): string {
  return describeProblem({ ...problem, file: vscode.workspace.asRelativePath(problem.file) });
}

export async function offerWorkspaceTrust(message: string): Promise<void> {
  if (await vscode.window.showWarningMessage(message, 'Manage Workspace Trust')) {
    await vscode.commands.executeCommand('workbench.trust.manage');
  }
}

/** Tells the user why something failed, and offers to open the place. Ignores `Cancelled`. */
export function showFailure(error: unknown): void {
  if (error instanceof InputError) {
    void showProblem(error.problem);
  } else if (!(error instanceof Cancelled)) {
    void vscode.window.showErrorMessage(inertMessage(`Referent failed: ${messageOf(error)}`));
  }
}

async function showProblem(problem: Problem): Promise<void> {
  const message = inertMessage(describeInWorkspace(problem));
  const actions = problem.line === undefined ? [] : ['Open'];
  if (await vscode.window.showErrorMessage(message, ...actions)) {
    const line = (problem.line ?? 1) - 1;
    const selection = new vscode.Range(line, 0, line, 0);
    await vscode.commands.executeCommand('vscode.open', uriOfFile(problem.file), {
      selection,
    });
  }
}
