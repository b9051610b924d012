import * as vscode from 'vscode';

export function activeTab(): vscode.Tab | undefined {
  return vscode.window.tabGroups.activeTabGroup.activeTab;
}

/** Returns the file that is edited in a tab. VS Code reports a tab sooner than its editor. */
export function fileOfTab(tab: vscode.Tab | undefined): vscode.Uri | undefined {
  const input = tab?.input;
  if (input instanceof vscode.TabInputTextDiff) {
    return input.modified;
  }
  return input instanceof vscode.TabInputText ? input.uri : undefined;
}

export function tabsOf(
  uri: vscode.Uri,
  groups: readonly vscode.TabGroup[] = vscode.window.tabGroups.all,
): vscode.Tab[] {
  return groups
    .flatMap(({ tabs }) => tabs)
    .filter(({ input }) => input instanceof vscode.TabInputText)
    .filter((tab) => fileOfTab(tab)?.toString() === uri.toString());
}
