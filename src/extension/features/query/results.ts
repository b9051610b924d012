import * as vscode from 'vscode';
import type { Place } from '../../../evaluate/places';
import type { QueryHit, QueryResult } from '../../../workspace/tasks/query';
import { counted } from '../../../util/strings';
import { inertLabel } from '../../ui/messages';
import { answerOf, createOrderedPick } from '../../ui/rankedPick';
import { toRange } from '../../ui/ranges';
import { STATUS_NAMES } from '../../ui/statusNames';
import { Preview } from './preview';

/** More left context would push the mention out of its row. */
const LEFT_CONTEXT_LENGTH = 36;

interface ResultRow extends vscode.QuickPickItem {
  place?: Place;
  /** A wider query that finds the mentions which were left out. */
  query?: string;
}

/**
 * Lists mentions, and shows each in its text as the user moves over it. Returns the query to run next,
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
  const chosen = await answerOf(picker, () => picker.selectedItems.at(0));
  await preview.end({ goBack: !chosen?.place });
  if (chosen?.place) {
    const selection = toRange(chosen.place.ranges[0]);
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
  const end = characters.slice(-LEFT_CONTEXT_LENGTH).join('');
  return characters.length > LEFT_CONTEXT_LENGTH ? `…${end.replace(/^\S*\s+/, '')}` : text;
}
