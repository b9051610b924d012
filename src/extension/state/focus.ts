import * as vscode from 'vscode';
import { extent, type Span } from '../../text/span';
import type { OpenText } from './openText';

const lastSet = new WeakMap<vscode.TextEditor, readonly vscode.Selection[]>();

/** Whether one of our commands, and not the user, has made the current selection. */
export function isSelectionOurs(editor: vscode.TextEditor): boolean {
  return areEqual(lastSet.get(editor) ?? [], editor.selections);
}

/**
 * Tracks the current selection for commands. VS Code echoes each selection that we set. Under fast
 * keys an old echo can arrive after a newer selection, and the next key would hit the wrong
 * mention.
 */
export class Focus implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly awaitingEcho = new WeakMap<vscode.TextEditor, (readonly vscode.Selection[])[]>();
  private readonly listener = vscode.window.onDidChangeTextEditorSelection(
    ({ textEditor, selections }) => {
      const awaited = this.awaitingEcho.get(textEditor) ?? [];
      const echoed = awaited.findIndex((ours) => areEqual(ours, selections));
      this.awaitingEcho.set(textEditor, echoed < 0 ? [] : awaited.slice(echoed + 1));
      this.changed.fire();
    },
  );

  selections(editor: vscode.TextEditor): readonly vscode.Selection[] {
    return this.awaitingEcho.get(editor)?.at(-1) ?? editor.selections;
  }

  /** The selections in text order. A cursor is an empty one. */
  spans(editor: vscode.TextEditor): Span[] {
    const { document } = editor;
    return this.selections(editor)
      .map(({ start, end }) => ({ start: document.offsetAt(start), end: document.offsetAt(end) }))
      .sort((a, b) => a.start - b.start);
  }

  select(editor: vscode.TextEditor, text: OpenText, spans: readonly Span[]): void {
    const selections = spans
      .map((span) => text.rangeOf(span))
      .map(({ start, end }) => new vscode.Selection(start, end));
    lastSet.set(editor, selections);
    if (!areEqual(selections, this.selections(editor))) {
      this.awaitingEcho.set(editor, [...(this.awaitingEcho.get(editor) ?? []), selections]);
      editor.selections = selections;
    }
    editor.revealRange(
      text.rangeOf(extent(spans)),
      vscode.TextEditorRevealType.InCenterIfOutsideViewport,
    );
    this.changed.fire();
  }

  dispose(): void {
    vscode.Disposable.from(this.listener, this.changed).dispose();
  }
}

function areEqual(a: readonly vscode.Selection[], b: readonly vscode.Selection[]): boolean {
  return a.length === b.length && a.every((selection, index) => selection.isEqual(b[index]));
}
