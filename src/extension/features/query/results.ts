import * as vscode from 'vscode';
import type { Place } from '../../../evaluate/report';
import type { QueryHit, QueryResult } from '../../../workspace/tasks/query';
import { counted } from '../../../util/strings';
import { inertLabel, showFailure } from '../../ui/messages';
import { acceptedRow, createOrderedPick } from '../../ui/rankedPick';
import { STATUS_NAMES } from '../../ui/statusNames';

/** With more before it, a mention would be pushed out of its row. */
const LEAD_LENGTH = 36;

interface ResultRow extends vscode.QuickPickItem {
  place?: Place;
  /** A query that has the mentions which this one left out. */
  query?: string;
}

/**
 * Lists mentions, and shows each in its text as the user moves over it. Gives the query to run next,
 * if the user asks for the mentions that were left out.
 */
export async function showResults(subject: string, result: QueryResult) {
  const picker = createOrderedPick<ResultRow>();
  picker.title = inertLabel(subject);
  picker.placeholder = summarize(result);
  picker.matchOnDescription = true;
  picker.matchOnDetail = true;
  picker.items = rowsOf(result);

  const preview = new Preview();
  picker.onDidChangeActive(([row]) => preview.show(row?.place));
  const chosen = await acceptedRow(picker);
  await preview.end({ goBack: !chosen?.place });
  if (chosen?.place) {
    const [selection] = rangesOf(chosen.place);
    await vscode.window.showTextDocument(vscode.Uri.file(chosen.place.path), { selection });
  }
  return chosen?.query;
}

function summarize({ hits, total, texts }: QueryResult): string {
  if (total === 0) {
    return 'No linked mentions that match exactly';
  }
  const listed =
    hits.length < total ? `; the first ${counted(hits.length, 'is', 'are')} listed` : '';
  return `${counted(total, 'mention')} in ${counted(texts, 'text')}${listed}. Type to filter.`;
}

function rowsOf({ hits, leftOut }: QueryResult): ResultRow[] {
  const wider = leftOut.map(({ summary, query }) => ({
    label: `$(search) ${summary} left out`,
    description: inertLabel(`run ${query}`),
    query,
  }));
  return [...hits.map(rowOf), { label: '', kind: vscode.QuickPickItemKind.Separator }, ...wider];
}

function rowOf({ place, words, status, concepts, document }: QueryHit): ResultRow {
  const { before = '', text = '', after = '' } = words ?? {};
  const { icon, name: statusName } = STATUS_NAMES[status];
  const where = place
    ? `${vscode.workspace.asRelativePath(place.path)}:${place.ranges[0].start.line + 1}`
    : document;
  const meaning = concepts.map(({ id, name }) => (name && name !== text ? `${name} ${id}` : id));
  return {
    label: `$(${icon}) ${inertLabel(text)}`,
    description: inertLabel([where, meaning.join(', '), statusName].join(' · ')),
    detail: inertLabel(`${lastWords(before)}${text}${after}`),
    place,
  };
}

function lastWords(text: string): string {
  const characters = Array.from(text);
  const end = characters.slice(-LEAD_LENGTH).join('');
  return characters.length > LEAD_LENGTH ? `…${end.replace(/^\S*\s+/, '')}` : text;
}

function rangesOf({ ranges }: Place): vscode.Range[] {
  return ranges.map(
    ({ start, end }) => new vscode.Range(start.line, start.column, end.line, end.column),
  );
}

/** Shows places without taking the focus or moving a cursor, and can put the view back. */
class Preview {
  private readonly origin = vscode.window.activeTextEditor;
  private readonly originRange = this.origin?.visibleRanges.at(0);
  private readonly highlight = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor('editor.findMatchBackground'),
    outline: '1px solid',
    outlineColor: new vscode.ThemeColor('focusBorder'),
  });
  private wanted?: Place;
  private highlighted?: vscode.TextEditor;
  /** One editor is opened at a time, so that a slow one cannot cover a later one. */
  private queue = Promise.resolve();

  show(place: Place | undefined): void {
    this.wanted = place;
    this.queue = this.queue
      .then(() => (place && place === this.wanted ? this.reveal(place) : undefined))
      .catch(showFailure);
  }

  async end({ goBack }: { goBack: boolean }): Promise<void> {
    this.wanted = undefined;
    await this.queue;
    this.highlight.dispose();
    if (goBack && this.highlighted && this.origin) {
      const { document, viewColumn, selection } = this.origin;
      // The closed list has given the focus back. Taking it again would close one opened since.
      const options = { viewColumn, selection, preserveFocus: true };
      const editor = await vscode.window.showTextDocument(document, options);
      editor.revealRange(this.originRange ?? selection, vscode.TextEditorRevealType.AtTop);
    }
  }

  private async reveal(place: Place): Promise<void> {
    const options = { preview: true, preserveFocus: true };
    const editor = await vscode.window.showTextDocument(vscode.Uri.file(place.path), options);
    const ranges = rangesOf(place);
    this.highlighted?.setDecorations(this.highlight, []);
    this.highlighted = editor;
    editor.setDecorations(this.highlight, ranges);
    editor.revealRange(ranges[0], vscode.TextEditorRevealType.InCenter);
  }
}
