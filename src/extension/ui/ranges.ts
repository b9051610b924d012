import * as vscode from 'vscode';
import type { Position } from '../../text/offsets';
import type { Span } from '../../text/span';

export function toRange({ start, end }: { start: Position; end: Position }): vscode.Range {
  return new vscode.Range(start.line, start.column, end.line, end.column);
}

export function locationOf(place: {
  path: string;
  start: Position;
  end: Position;
}): vscode.Location {
  return new vscode.Location(vscode.Uri.file(place.path), toRange(place));
}

export function rangeIn(document: vscode.TextDocument, { start, end }: Span): vscode.Range {
  return new vscode.Range(document.positionAt(start), document.positionAt(end));
}

/** Selects the ranges, and scrolls to the first if it is out of view. */
export function selectRanges(editor: vscode.TextEditor, ranges: vscode.Range[]): void {
  if (ranges.length > 0) {
    editor.selections = ranges.map(({ start, end }) => new vscode.Selection(start, end));
    editor.revealRange(ranges[0], vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }
}
