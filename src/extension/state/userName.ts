import { userInfo } from 'node:os';
import * as vscode from 'vscode';
import { gitNameIn } from '../../workspace/config/gitName';
import { memoize } from '../../util/collections';

const gitName = memoize(gitNameIn);

/** The user's own name, which may differ from the one that they have in a team. */
export async function userNameIn(folder: string): Promise<string | undefined> {
  const configured = vscode.workspace.getConfiguration('referent').get<string>('author')?.trim();
  // A repository's own settings can make git run other programs.
  return configured || (vscode.workspace.isTrusted && (await gitName(folder))) || loginName();
}

function loginName(): string | undefined {
  try {
    return userInfo().username;
  } catch {
    // A container may run under a number that has no name.
    return undefined;
  }
}
