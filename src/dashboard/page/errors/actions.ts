import type { Cause } from '../../../evaluate/causes/types';
import { fixesFor, type FixKind } from '../../../evaluate/fixes';
import { groupBy } from '../../../text/collections';
import { causeKey } from '../../filters';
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
    send({ type: 'openCase', run: board.run, system, case: index });
  }
}

export function openSource({ run, view }: Board, index: number): void {
  send({ type: 'openCase', run, system: view.system, case: index, source: true });
}

export function toggleGroup({ view: { openGroups }, change }: Board, { label }: Group): void {
  const others = openGroups.filter((open) => open !== label);
  change({ openGroups: openGroups.includes(label) ? others : [...others, label] });
}

/** Without a cause, the reviews are withdrawn. */
export function review(
  { run, view }: Board,
  cases: number[],
  cause?: Pick<Cause, 'class' | 'name'>,
  note?: string,
): void {
  if (cases.length > 0) {
    const chosen = cause && { class: cause.class, name: cause.name };
    send({ type: 'review', run, system: view.system, cases, cause: chosen, note });
  }
}

/** Those of the cases whose cause is confirmed, or those whose cause is only suggested. */
export function withReview({ cases }: Board, indexes: number[], confirmed: boolean): number[] {
  return indexes.filter((index) => cases[index].cause?.confirmed === confirmed);
}

/** Each case keeps the cause that was suggested for it. */
export function confirmCauses(board: Board, indexes: number[]): void {
  const causeOf = (index: number) => board.cases[index].cause as Cause;
  const suggested = withReview(board, indexes, false);
  for (const members of groupBy(suggested, (index) => causeKey(causeOf(index))).values()) {
    review(board, members, causeOf(members[0]));
  }
}

export function fixesOf({ cases, canCurate, evaluation }: Board, index: number): FixKind[] {
  const hasText = Object.hasOwn(evaluation.texts ?? {}, cases[index].documentId);
  return isOffline ? [] : fixesFor(cases[index], { canCurate, hasText });
}

/** While the scores are renewed, the case on show may be one that was just fixed. */
export function fix(board: Board, index: number, kind: FixKind): void {
  if (!board.activity.isRefreshing && fixesOf(board, index).includes(kind)) {
    send({ type: 'fix', run: board.run, system: board.view.system, case: index, kind });
  }
}
