import * as vscode from 'vscode';
import type { StoredMention } from '../../../annotations/storedMention';
import { viewOf, type CommandContext } from './target';
import type { Change } from '../../../annotations/store';
import { rangeIn, selectRanges } from '../../ui/ranges';
import { showStatus } from './statusMessage';

export async function undoOrRedo(context: CommandContext, which: 'undo' | 'redo'): Promise<void> {
  const action = await context.store[which]();
  if (!action) {
    showStatus(`There is no annotation to ${which}.`);
    return;
  }
  await reveal(context, action, which);
  showStatus(`${which === 'undo' ? 'Undid' : 'Redid'} ${action.label}.`);
}

/** Goes to the place of the change, so that the user sees it and can decide again. */
async function reveal(
  context: CommandContext,
  { files = [] }: Change,
  which: 'undo' | 'redo',
): Promise<void> {
  if (files.length === 0) {
    return;
  }
  const active = context.texts.active?.file;
  const { file, ...change } = files.find((part) => part.file === active) ?? files[0];
  const inForce: StoredMention[] = which === 'undo' ? change.removed : change.added;
  const spans = [...inForce, ...change.added, ...change.removed].find(
    (tracked) => tracked.spans,
  )?.spans;
  if (change.done && context.texts.active?.file !== file) {
    await context.mode.readOnly.leaveFor(() =>
      vscode.window.showTextDocument(vscode.Uri.file(file.textPath)),
    );
  }
  const uri = vscode.Uri.file(file.textPath);
  if (spans && !context.projects.covers(uri)) {
    // A gold folder need not be among the project's texts.
    const editor = await vscode.window.showTextDocument(uri);
    selectRanges(
      editor,
      spans.map((span) => rangeIn(editor.document, span)),
    );
    return;
  }
  const view = spans && (await viewOf(context, { uri: uri.toString(), spans }));
  if (view) {
    // The linker has forgotten the decision, or learnt it again.
    await view.text.suggestions.relinkAround(spans[0].start);
    context.focus.select(view.editor, view.text, spans);
  }
}
