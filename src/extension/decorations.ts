import * as vscode from 'vscode';
import { STATUSES, type Status } from '../model/mention';
import { extent, overlaps, type Span } from '../text/span';
import type { Services } from './services';

/** Painting every mention of a long file stalls typing, so only those near the view are painted. */
const PAINTED_MARGIN = 20_000;

function underline(name: string, borderStyle: string): vscode.DecorationRenderOptions {
  return {
    borderColor: new vscode.ThemeColor(`referent.${name}`),
    backgroundColor: new vscode.ThemeColor(`referent.${name}Background`),
    borderStyle,
    borderWidth: '0 0 2px 0',
  };
}

/** Each status has a shape of its own, so none depends on telling colours apart. */
function styles(): Record<Status, vscode.DecorationRenderOptions> {
  return {
    TO_DISAMBIGUATE: underline('toDisambiguate', 'dotted'),
    SELECTED: underline('selected', 'dashed'),
    REVIEWED: underline('reviewed', 'solid'),
    NOT_SURE: { ...underline('notSure', 'dashed'), borderWidth: '1px', borderRadius: '3px' },
    REJECTED: { textDecoration: 'line-through', opacity: '0.7' },
  };
}

export function registerDecorations({ context, texts }: Services): void {
  const rangeBehavior = vscode.DecorationRangeBehavior.ClosedClosed;
  const types = STATUSES.map((status) => {
    const type = vscode.window.createTextEditorDecorationType({
      ...styles()[status],
      rangeBehavior,
    });
    return { status, type };
  });

  function paint(editor: vscode.TextEditor): void {
    const text = texts.of(editor.document);
    const view = paintedSpan(editor);
    const near = text?.mentions.filter(({ spans }) => overlaps(extent(spans), view)) ?? [];
    for (const { status, type } of types) {
      const spans = near
        .filter((mention) => mention.status === status)
        .flatMap(({ spans }) => spans);
      editor.setDecorations(type, text ? spans.map((span) => text.rangeOf(span)) : []);
    }
  }

  context.subscriptions.push(
    ...types.map(({ type }) => type),
    texts.onDidChange((document) => {
      vscode.window.visibleTextEditors
        .filter((editor) => editor.document === document)
        .forEach(paint);
    }),
    vscode.window.onDidChangeVisibleTextEditors((editors) => {
      editors.filter(({ document }) => texts.of(document)).forEach(paint);
    }),
    vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => {
      if (texts.of(textEditor.document)) {
        paint(textEditor);
      }
    }),
  );
}

function paintedSpan({ document, visibleRanges }: vscode.TextEditor): Span {
  const first = visibleRanges.at(0)?.start;
  const last = visibleRanges.at(-1)?.end;
  return {
    start: (first ? document.offsetAt(first) : 0) - PAINTED_MARGIN,
    end: (last ? document.offsetAt(last) : 0) + PAINTED_MARGIN,
  };
}
