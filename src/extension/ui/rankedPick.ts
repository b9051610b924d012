import * as vscode from 'vscode';

export interface RankedPickOptions<Row extends vscode.QuickPickItem> {
  title: string;
  placeholder: string;
  /** The initial text of the input box. */
  value?: string;
  /** Called at every key stroke. All returned rows are shown, in the returned order. */
  rowsFor(value: string): Row[];
  /** Enter does nothing on a row that fails this. */
  canAccept(row: Row): boolean;
}

/** Shows a quick pick whose rows are filtered and ranked by the caller, not by VS Code. */
export function showRankedPick<Row extends vscode.QuickPickItem>(
  options: RankedPickOptions<Row>,
): Promise<Row | undefined> {
  const picker = createOrderedPick<Row>();
  const update = () => {
    // Without `alwaysShow`, VS Code would hide the rows whose labels lack the typed letters.
    picker.items = options.rowsFor(picker.value).map((row) => ({ ...row, alwaysShow: true }));
  };
  picker.title = options.title;
  picker.placeholder = options.placeholder;
  picker.value = options.value ?? '';
  picker.onDidChangeValue(update);
  update();
  return acceptedRow(picker, (row) => options.canAccept(row));
}

/** A quick pick that keeps the order of its rows while the user types. */
export function createOrderedPick<Row extends vscode.QuickPickItem>(): vscode.QuickPick<Row> {
  const picker = vscode.window.createQuickPick<Row>();
  try {
    // Otherwise VS Code moves up the rows whose labels hold the typed letters, and `alwaysShow` does
    // not stop it. The property is not in the stable typings, so a UI test pins that it works.
    Object.assign(picker, { sortByLabel: false });
  } catch {
    // If VS Code refuses the property, the list still works, in VS Code's order.
  }
  return picker;
}

/** Shows a quick pick until a row is accepted or it is closed, and disposes of it. */
export function acceptedRow<Row extends vscode.QuickPickItem>(
  picker: vscode.QuickPick<Row>,
  canAccept: (row: Row) => boolean = () => true,
): Promise<Row | undefined> {
  return new Promise<Row | undefined>((resolve) => {
    picker.onDidAccept(() => {
      const row = picker.selectedItems.at(0);
      if (row && canAccept(row)) {
        resolve(row);
      }
    });
    picker.onDidHide(() => resolve(undefined));
    picker.show();
  }).finally(() => picker.dispose());
}
