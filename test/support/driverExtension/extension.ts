// Runs in the same extension host as Referent, and connects to the test's process on loopback.
import { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import * as vscode from 'vscode';
import { callsOver } from './channel';
import { closeEditors, replaceFolders, whenIdle } from './steps';

const { commands, window, workspace, Uri } = vscode;

const functions = {
  /** Resolves when the command has ended. */
  async execute(command: string, ...args: unknown[]) {
    await commands.executeCommand(command, ...args);
  },

  /** Does not wait for the command, which may be waiting for the test to answer a list. */
  start(command: string, ...args: unknown[]) {
    void commands.executeCommand(command, ...args);
  },

  async openFile(file: string) {
    await window.showTextDocument(Uri.file(file), { preview: false });
  },

  /** Selects characters of one line in the active editor, and focuses it. Counts from 1. */
  async select(line: number, column: number, length: number) {
    const { document, viewColumn } = window.activeTextEditor!;
    const selection = new vscode.Range(line - 1, column - 1, line - 1, column - 1 + length);
    await window.showTextDocument(document, { viewColumn, selection });
  },

  /** Deletes the start of the active text in the way that Replace in Files edits. */
  async deleteFirstCharacters(count: number) {
    const edit = new vscode.WorkspaceEdit();
    edit.delete(window.activeTextEditor!.document.uri, new vscode.Range(0, 0, 0, count));
    await workspace.applyEdit(edit);
  },

  async setTheme(id: string | undefined) {
    await workspace.getConfiguration('workbench').update('colorTheme', id, true);
  },

  readClipboard: () => vscode.env.clipboard.readText(),

  replaceFolders,
  closeEditors,
  whenIdle,

  /** Kills the child of this extension host that runs Referent's jobs. */
  async killJobProcess() {
    const child = (process as unknown as { _getActiveHandles(): unknown[] })
      ._getActiveHandles()
      .filter((handle) => handle instanceof ChildProcess)
      .find(({ spawnargs }) => spawnargs.some((argument) => argument.endsWith('jobs.js')))!;
    child.kill('SIGKILL');
    await once(child, 'exit');
  },

  crash() {
    // After the reply has been sent.
    setImmediate(() => process.kill(process.pid, 'SIGKILL'));
  },
};

export type DriverFunctions = typeof functions;

/**
 * A test's calls take a shorter way than its keys and clicks, and would overtake them. The window
 * answers in order, so after one round trip the host has all that the window sent earlier.
 */
function afterEarlierInput(call: (...args: never[]) => unknown) {
  return async (...args: never[]) => {
    await commands.executeCommand('noop');
    return call(...args);
  };
}

export function activate(context: vscode.ExtensionContext): void {
  const port = Number(readFileSync(context.asAbsolutePath('port'), 'utf8'));
  const ordered = Object.entries(functions).map(([name, call]) => [name, afterEarlierInput(call)]);
  callsOver(connect({ port, host: '127.0.0.1' }), Object.fromEntries(ordered));
}
