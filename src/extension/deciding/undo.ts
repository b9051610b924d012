import * as vscode from 'vscode';
import type { Tracked } from '../../project/tracked';
import type { Action } from '../history';
import { say } from './statusBar';
import { viewOf, type Desk } from './target';

export async function undoOrRedo(desk: Desk, which: 'undo' | 'redo'): Promise<void> {
  const action = await desk.history[which]();
  if (!action) {
    say(`There is no annotation to ${which}.`);
    return;
  }
  await reveal(desk, action, which);
  say(`${which === 'undo' ? 'Undid' : 'Redid'} ${action.label}.`);
}

/** Goes to the place of the change, so that the user sees it and can decide again. */
async function reveal(desk: Desk, { changes }: Action, which: 'undo' | 'redo'): Promise<void> {
  if (changes.length === 0) {
    return;
  }
  const [{ file, change }] = changes;
  const inForce: Tracked[] = which === 'undo' ? change.removed : change.added;
  const spans = [...inForce, ...change.added, ...change.removed].find(
    (tracked) => tracked.spans,
  )?.spans;
  const view =
    spans && (await viewOf(desk, { uri: vscode.Uri.file(file.textPath).toString(), spans }));
  if (view) {
    desk.focus.select(view.editor, view.text, spans);
  }
}
