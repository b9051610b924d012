// The keys of the Errors view, other than those that move in its list.
import { FIX_KINDS } from '../../../evaluate/fixes';
import type { ListRow } from '../../groups';
import type { Board } from '../board';
import { SEARCH_ID } from '../FilterBar';
import { isOffline, send } from '../host';
import { confirmCauses, fix, review, showInDocument, withReview } from './actions';

type KeyActions = Partial<Record<string, () => void>>;

export function keyActions(
  board: Board,
  row: ListRow,
  next: () => void,
  edit: () => void,
): KeyActions {
  const indexes = row.kind === 'case' ? [row.index] : row.group.indexes;
  const actions: KeyActions = {
    '/': () => document.getElementById(SEARCH_ID)?.focus(),
    d: () => showInDocument(board, indexes[0]),
  };
  if (isOffline) {
    return actions;
  }
  if (row.kind === 'case') {
    FIX_KINDS.forEach((kind, place) => (actions[place + 1] = () => fix(board, row.index, kind)));
  }
  return {
    ...actions,
    c() {
      confirmCauses(board, indexes);
      next();
    },
    e: edit,
    w: () => review(board, withReview(board, indexes, true)),
    z: () => board.activity.undoable !== undefined && send({ type: 'undo' }),
  };
}

const READING_KEYS = { '↑↓': 'move', Enter: 'open', D: 'document', '/': 'search' };
const EDITING_KEYS = {
  C: 'confirm',
  E: 'change cause',
  [`1–${FIX_KINDS.length}`]: 'fix',
  Z: 'undo',
};

export function KeyHints() {
  return (
    <p class="keys muted">
      {Object.entries({ ...READING_KEYS, ...(!isOffline && EDITING_KEYS) }).map(([key, does]) => (
        <span key={key}>
          <kbd>{key}</kbd> {does}
        </span>
      ))}
    </p>
  );
}
