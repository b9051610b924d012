import { execFile } from 'node:child_process';
import { homedir, userInfo } from 'node:os';
import { promisify } from 'node:util';
import * as vscode from 'vscode';
import { memoize } from '../text/collections';
import type { Project } from './project';

const GIT_TIMEOUT_MS = 3000;

/** The name that the user's decisions in a project carry. */
export async function authorIn(project: Project | undefined): Promise<string | undefined> {
  const configured = vscode.workspace.getConfiguration('referent').get<string>('author')?.trim();
  // A repository's own settings can make git run other programs.
  return (
    configured ||
    (vscode.workspace.isTrusted && (await gitName(project?.folder.uri.fsPath ?? homedir()))) ||
    loginName()
  );
}

const gitName = memoize(async (cwd: string) => {
  const options = { cwd, timeout: GIT_TIMEOUT_MS };
  const result = await promisify(execFile)('git', ['config', 'user.name'], options).catch(
    () => undefined,
  );
  return result?.stdout.trim();
});

function loginName(): string | undefined {
  try {
    return userInfo().username;
  } catch {
    // A container may run under a number that has no name.
    return undefined;
  }
}
