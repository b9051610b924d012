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
  /** Binds Alt+1 to Alt+9, which take the row at that position. */
  hasRowKeys?: boolean;
  /** Returns the answer for Alt+A on a row, or undefined to keep the list open. */
  onAdd?: (row: Row) => Row | undefined;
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
  let takenByKey: Row | undefined;
  const onKey = (key: unknown) => {
    takenByKey = rowForKey(picker, key, options);
    if (takenByKey) {
      picker.hide();
    }
  };
  const keys = options.hasRowKeys ? bindRowKeys(onKey) : undefined;
  return answerOf(picker, accept)
    .then((row) => row ?? takenByKey)
    .finally(() => [arrivals, keys].forEach((one) => void one?.dispose()));
}

/** `key` is "add" or a row's position, counted from 1. */
function rowForKey<Row extends vscode.QuickPickItem>(
  { items, activeItems }: vscode.QuickPick<Row>,
  key: unknown,
  { onAdd, canAccept = Boolean }: RankedPickOptions<Row>,
): Row | undefined {
  const rows = items.filter(({ kind }) => kind !== vscode.QuickPickItemKind.Separator);
  const row = typeof key === 'number' ? rows.at(key - 1) : activeItems.at(0);
  return row && canAccept(row) ? (key === 'add' ? onAdd?.(row) : row) : undefined;
}

/** The list that was opened last has the keys. VS Code closes the one before it a moment later. */
let rowKeys: vscode.Disposable | undefined;

/** package.json binds the keys to this command while a list asks for them. */
function bindRowKeys(onKey: (key: unknown) => void): vscode.Disposable {
  const bind = (areBound: boolean) =>
    vscode.commands.executeCommand('setContext', 'referent.hasRowKeys', areBound);
  rowKeys?.dispose();
  const own = (rowKeys = vscode.commands.registerCommand('_referent.takeRow', onKey));
  void bind(true);
  return new vscode.Disposable(() => {
    if (rowKeys === own) {
      own.dispose();
      rowKeys = undefined;
      void bind(false);
    }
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
