// A quick pick of files and folders of annotations, with a way to browse for others.
import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';
import { inertLabel } from './messages';
import type { FoundCorpus } from './findCorpora';
import { answerOf } from './rankedPick';
import { withSheetsChosen } from './sheets';

export interface Choice extends vscode.QuickPickItem {
  /** Absent for Browse and for separators. */
  path?: string;
  browse?: 'files' | 'folders';
}

// Windows and Linux have no dialog that takes both files and folders.
const BROWSE: Choice[] = [
  { label: '', kind: vscode.QuickPickItemKind.Separator },
  { label: 'Browse for a File…', browse: 'files', alwaysShow: true },
  { label: 'Browse for a Folder…', browse: 'folders', alwaysShow: true },
];

export function choicesOf(corpora: FoundCorpus[], recent: string[] = []): Choice[] {
  const others = corpora.filter(({ path }) => !recent.includes(path));
  return [
    ...recent.map((path) => choiceOf(path, 'last used')),
    ...others.map(({ path, kind }) => choiceOf(path, kind)),
  ];
}

function choiceOf(path: string, kind: string): Choice {
  const folder = dirname(vscode.workspace.asRelativePath(path));
  const description = folder === '.' ? kind : `${folder} · ${kind}`;
  return { path, label: inertLabel(basename(path)), description: inertLabel(description) };
}

export async function pickPaths(
  choices: Promise<Choice[]>,
  canSelectMany: boolean,
  texts: { title: string; placeholder: string },
): Promise<string[]> {
  const picker = vscode.window.createQuickPick<Choice>();
  Object.assign(picker, texts, { canSelectMany, matchOnDescription: true, busy: true });
  if (canSelectMany) {
    picker.onDidChangeValue(() => (picker.activeItems = firstMatch(picker)));
  }
  const accepted = answerOf(picker, () =>
    [picker.selectedItems, picker.activeItems, firstMatch(picker)].find(({ length }) => length > 0),
  );
  try {
    picker.items = [...(await choices), ...BROWSE];
  } catch (error) {
    picker.dispose();
    throw error;
  }
  picker.activeItems = firstMatch(picker);
  picker.busy = false;

  const paths: string[] = [];
  for (const { path, browse } of (await accepted) ?? []) {
    paths.push(...(path ? [path] : await browseFor(browse, canSelectMany, texts.title)));
  }
  return [...new Set(paths)];
}

/** A list with check boxes focuses no row by itself, so typing a name and Enter would choose nothing. */
function firstMatch({ items, value }: vscode.QuickPick<Choice>): Choice[] {
  const typed = value.trim().toLowerCase();
  return items.filter(({ label }) => label && label.toLowerCase().includes(typed)).slice(0, 1);
}

async function browseFor(kind: Choice['browse'], canSelectMany: boolean, title: string) {
  const uris = await vscode.window.showOpenDialog({
    title,
    canSelectMany,
    canSelectFiles: kind === 'files',
    canSelectFolders: kind === 'folders',
    defaultUri: vscode.workspace.workspaceFolders?.[0]?.uri,
  });
  return withSheetsChosen(uris?.map(({ fsPath }) => fsPath) ?? []);
}
