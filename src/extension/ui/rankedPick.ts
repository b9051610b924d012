import * as vscode from 'vscode';

export interface RankedPickOptions<Row extends vscode.QuickPickItem> {
  title: string;
  placeholder: string;
  /** The initial text of the input box. */
  value?: string;
  /** Called at every key stroke. All returned rows are shown, in the returned order. */
  rowsFor(value: string): Row[];
  /** Fires when `rowsFor` has other rows for the same text. */
  onDidChangeRows?: vscode.Event<void>;
  /** Identifies a row, so that the one that the user has moved to stays active when rows arrive. */
  keyOf?: (row: Row) => string;
  onButton?: (row: Row) => unknown;
  /** Returns the answer for Shift+Enter on a row, or undefined to keep the list open. */
  onShiftEnter?: (row: Row) => Row | undefined;
  /** Enter does nothing on a row that fails this. */
  canAccept?: (row: Row) => boolean;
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
  picker.onDidChangeValue(() => {
    picker.keepScrollPosition = false;
    update();
  });
  picker.onDidTriggerItemButton(({ item }) => options.onButton?.(item));
  const { keyOf = ({ label }) => label } = options;
  const arrivals = options.onDidChangeRows?.(() => {
    const moved = picker.activeItems.filter((row) => picker.items.indexOf(row) > 0).map(keyOf);
    picker.keepScrollPosition = moved.length > 0;
    update();
    const active = picker.items.find((row) => moved.includes(keyOf(row)));
    if (active) {
      picker.activeItems = [active];
    }
  });
  update();
  const accept = () => picker.selectedItems.find(options.canAccept ?? Boolean);
  let shifted: Row | undefined;
  const { onShiftEnter } = options;
  const key =
    onShiftEnter &&
    bindShiftEnter(() => {
      shifted = picker.activeItems.map(onShiftEnter).at(0);
      void (shifted && picker.hide());
    });
  return answerOf(picker, accept)
    .then((row) => row ?? shifted)
    .finally(() => [arrivals, key].forEach((one) => void one?.dispose()));
}

/** package.json binds the key to this command while a list asks for it. */
function bindShiftEnter(run: () => void): vscode.Disposable {
  const bind = (isBound: boolean) =>
    vscode.commands.executeCommand('setContext', 'referent.takesShiftEnter', isBound);
  void bind(true);
  return vscode.Disposable.from(vscode.commands.registerCommand('_referent.shiftEnter', run), {
    dispose: () => bind(false),
  });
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

/**
 * Shows a quick pick, and disposes of it once it is closed or answered. Each Enter calls `accept`,
 * which returns the answer, or undefined to keep the list open.
 */
export function answerOf<Answer>(
  picker: vscode.QuickPick<vscode.QuickPickItem>,
  accept: () => Answer | undefined,
): Promise<Answer | undefined> {
  return new Promise<Answer | undefined>((resolve) => {
    picker.onDidAccept(() => {
      const answer = accept();
      if (answer !== undefined) {
        resolve(answer);
      }
    });
    picker.onDidHide(() => resolve(undefined));
    picker.show();
  }).finally(() => picker.dispose());
}
