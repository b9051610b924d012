import * as vscode from 'vscode';

/** A longer list is slow to send to the window and hard to scan, so it is cut into pages. */
const PAGE_SIZE = 200;

/** A row of a side bar view, for one value or for a page of them. */
export interface Row<Value> extends vscode.TreeItem {
  id: string;
  parent?: Row<Value>;
  presenter: Presenter<Value>;
  values: Value[];
  isPage: boolean;
  /** Built when they are first asked for. */
  children?: Row<Value>[];
}

/** How a view shows its values. */
export interface Presenter<Value> {
  /** A stable key, by which the view remembers what is expanded. */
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
  private rows?: Row<Value>[];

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
    let row: Row<Value> | undefined;
    for (const isStep of this.view.visible ? steps : []) {
      do {
        row = this.getChildren(row).find(({ values }) => values.some(isStep));
      } while (row?.isPage);
      if (!row) {
        return;
      }
    }
    // The row may be gone by the time the window gets to it, and then there is nothing to show.
    await (row && this.view.reveal(row).then(undefined, () => undefined));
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

  getChildren(row?: Row<Value>): Row<Value>[] {
    return row
      ? (row.children ??= rowsOf(listingBelow(row), row))
      : (this.rows ??= rowsOf(this.roots()));
  }

  dispose(): void {
    vscode.Disposable.from(this.view, this.changed).dispose();
  }
}

function listingBelow<Value>({ isPage, values, presenter }: Row<Value>): Listing<Value> {
  return { values: isPage ? values : presenter.childrenOf(values[0]), presenter };
}

function rowsOf<Value>(listing: Listing<Value> | undefined, parent?: Row<Value>): Row<Value>[] {
  if (!listing) {
    return [];
  }
  const { values: all, presenter } = listing;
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
  }
  return rows;
}
