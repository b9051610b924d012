import { fixesFor, type FixKind } from '../../../evaluate/fixes';
import type { Verdict } from '../../../evaluate/reviews';
import type { Group } from '../../groups';
import { chooseSystem, type Board } from '../board';
import { isOffline, send } from '../host';

export function showInDocument(board: Board, index: number, system = board.view.system): void {
  const item = board.evaluation.systems[system].cases?.[index];
  chooseSystem(board, system, { tab: 'Document', documentId: item?.documentId, marked: item?.id });
}

export function openCase(board: Board, index: number, system = board.view.system): void {
  if (isOffline) {
    showInDocument(board, index, system);
  } else {
    const { cases = [] } = board.evaluation.systems[system];
    send({ type: 'openCase', run: board.run, system, case: cases[index].id });
  }
}

export function openSource({ run, view, cases }: Board, index: number): void {
  send({ type: 'openCase', run, system: view.system, case: cases[index].id, source: true });
}

export function toggleGroup({ view: { openGroups }, change }: Board, { label }: Group): void {
  const others = openGroups.filter((open) => open !== label);
  change({ openGroups: openGroups.includes(label) ? others : [...others, label] });
}

export function review({ run, view, cases }: Board, indexes: number[], verdict: Verdict): void {
  const ids = indexes.map((index) => cases[index].id);
  send({ type: 'review', run, system: view.system, cases: ids, verdict });
}

/** Returns the cases whose cause is confirmed or, if `confirmed` is false, only suggested. */
export function withReview({ cases }: Board, indexes: number[], confirmed: boolean): number[] {
  return indexes.filter((index) => cases[index].cause?.confirmed === confirmed);
}

export function fixesOf({ cases, canCurate, evaluation, system }: Board, index: number): FixKind[] {
  const hasText = Object.hasOwn(evaluation.texts ?? {}, cases[index].documentId);
  const { classesOnly } = system;
  return isOffline ? [] : fixesFor(cases[index], { canCurate, hasText, classesOnly });
}

export function fix({ run, view, cases }: Board, index: number, kind: FixKind): void {
  send({ type: 'fix', run, system: view.system, case: cases[index].id, kind });
}
