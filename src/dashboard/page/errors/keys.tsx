// The Errors view's keyboard shortcuts. RowList.tsx handles the navigation keys.
import { FIX_KINDS } from '../../../evaluate/fixes';
import type { ListRow } from '../../groups';
import type { Board } from '../board';
import { SEARCH_ID } from '../FilterBar';
import { isOffline, send } from '../host';
import { fix, review, showInDocument } from './actions';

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
  // Always send the action and let the extension validate it: the page may be one keystroke behind.
  return {
    ...actions,
    c() {
      review(board, indexes, { kind: 'confirm' });
      next();
    },
    e: edit,
    w: () => review(board, indexes, { kind: 'withdraw' }),
    z: () => send({ type: 'undo' }),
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
