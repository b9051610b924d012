import * as vscode from 'vscode';
import type { Mention } from '../../../model/mention';
import { extent } from '../../../text/span';
import type { Services } from '../../state/services';
import type { OpenTexts } from '../../state/openTexts';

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

/** Returns the mention that is selected, or else the innermost at the cursor. */
export function mentionAtCursor(texts: OpenTexts): Mention | undefined {
  const text = texts.active;
  const selection = vscode.window.activeTextEditor?.selection;
  if (!text || !selection) {
    return undefined;
  }
  const mentions = text.mentionsAt(selection.start);
  const isSelected = ({ spans }: Mention) =>
    [spans[0], extent(spans)].some((span) => text.rangeOf(span).isEqual(selection));
  return mentions.find(isSelected) ?? mentions.at(0);
}
