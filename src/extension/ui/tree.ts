import * as vscode from 'vscode';
import { inSlices, ownTurn, type Steps } from '../../util/slices';

/** A longer list is slow to send to the window and hard to scan, so it is cut into pages. */
const PAGE_SIZE = 200;

/** A row of a side bar view, for one value or for a page of them. */
export interface Row<Value> extends vscode.TreeItem {
  id: string;
  parent?: Row<Value>;
  presenter: Presenter<Value>;
  values: Value[];
  isPage: boolean;
  /** Made when they are first asked for. */
  children?: Promise<Row<Value>[]>;
}

/** How a view shows its values. */
export interface Presenter<Value> {
  /** The view remembers by it what is expanded. */
  keyOf(value: Value): string;
  itemOf(value: Value): vscode.TreeItem;
  /** For tooltips that are too slow to make for every row. */
  tooltipOf?(value: Value): vscode.MarkdownString;
  childrenOf(value: Value): Value[];
  pageOf(values: Value[]): vscode.TreeItem;
}

/** Some values of one level, and how to show them. */
interface Listing<Value> {
  values: Value[];
  presenter: Presenter<Value>;
}

/** A lazy tree view that pages long lists. */
export class Tree<Value> implements vscode.TreeDataProvider<Row<Value>>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  readonly view: vscode.TreeView<Row<Value>>;
  private rows?: Promise<Row<Value>[]>;
  private reveals = 0;

  /** `roots` is not called while the view is hidden. */
  constructor(
    viewId: string,
    private readonly roots: () => Listing<Value> | undefined,
  ) {
    this.view = vscode.window.createTreeView(viewId, { treeDataProvider: this });
  }

  refresh(): void {
    this.rows = undefined;
    this.changed.fire(undefined);
  }

  /** Selects the last value of a path from a root, if the view is visible. It takes no focus. */
  async reveal(steps: ((value: Value) => boolean)[]): Promise<void> {
    if (!this.view.visible) {
      return;
    }
    const own = ++this.reveals;
    let row: Row<Value> | undefined;
    for (const isStep of steps) {
      do {
        row = (await this.getChildren(row)).find(({ values }) => values.some(isStep));
      } while (row?.isPage);
      if (!row || own !== this.reveals) {
        return;
      }
    }
    // The window may be waiting for the same rows, and must have them before it is asked again.
    await ownTurn();
    // The row may be gone by the time the window gets to it, and then there is nothing to show.
    if (row && own === this.reveals) {
      await this.view.reveal(row).then(undefined, () => undefined);
    }
  }

  getTreeItem(row: Row<Value>): vscode.TreeItem {
    return row;
  }

  resolveTreeItem(
    item: vscode.TreeItem,
    { values, isPage, presenter }: Row<Value>,
  ): vscode.TreeItem {
    const tooltip = isPage ? undefined : presenter.tooltipOf?.(values[0]);
    return tooltip ? { ...item, tooltip } : item;
  }

  getParent(row: Row<Value>): Row<Value> | undefined {
    return row.parent;
  }

  getChildren(row?: Row<Value>): Promise<Row<Value>[]> {
    if (!row) {
      return (this.rows ??= makeRows(this.roots));
    }
    return (row.children ??= makeRows(() => listingBelow(row), row));
  }

  dispose(): void {
    vscode.Disposable.from(this.view, this.changed).dispose();
  }
}

function listingBelow<Value>({ isPage, values, presenter }: Row<Value>): Listing<Value> {
  return { values: isPage ? values : presenter.childrenOf(values[0]), presenter };
}

/** The window asks for many levels at one go, and making them all would hold up a key. */
async function makeRows<Value>(
  list: () => Listing<Value> | undefined,
  parent?: Row<Value>,
): Promise<Row<Value>[]> {
  await ownTurn();
  const listing = list();
  return listing ? inSlices(rowsOf(listing, parent)) : [];
}

function* rowsOf<Value>(
  { values: all, presenter }: Listing<Value>,
  parent?: Row<Value>,
): Steps<Row<Value>[]> {
  let size = 1;
  while (all.length > size * PAGE_SIZE) {
    size *= PAGE_SIZE;
  }
  const isPage = size > 1;
  const collapsibleState = vscode.TreeItemCollapsibleState.Collapsed;
  // The window refuses two rows with one id.
  const timesSeen = new Map<string, number>();
  const rows: Row<Value>[] = [];
  for (let start = 0; start < all.length; start += size) {
    const values = all.slice(start, start + size);
    const item = isPage
      ? { collapsibleState, ...presenter.pageOf(values) }
      : presenter.itemOf(values[0]);
    const key = isPage ? `page ${rows.length}` : presenter.keyOf(values[0]);
    const count = (timesSeen.get(key) ?? 0) + 1;
    timesSeen.set(key, count);
    const id = `${parent?.id ?? ''}/${key} ${count}`;
    rows.push(Object.assign(item, { id, parent, presenter, values, isPage }));
    yield;
  }
  return rows;
}
