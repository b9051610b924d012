import * as vscode from 'vscode';
import type { Services } from '../../state/services';

/** Runs a task that follows the cursor in a view, while the view is visible and the keys have paused. */
export function followCursor<Row>(
  { scheduler }: Services,
  view: vscode.TreeView<Row>,
  task: () => unknown,
): vscode.Disposable {
  return vscode.Disposable.from(
    view.onDidChangeVisibility(({ visible }) => visible && scheduler.afterPause(task)),
    vscode.window.onDidChangeTextEditorSelection(({ kind }) => {
      if (view.visible) {
        if (kind !== vscode.TextEditorSelectionChangeKind.Mouse) {
          scheduler.noteKey();
        }
        scheduler.afterPause(task);
      }
    }),
  );
}
