import './errors.css';
import { useMemo, useState } from 'preact/hooks';
import { FIX_KINDS } from '../../../evaluate/fixes';
import { counted } from '../../../text/strings';
import { hasFault, isFiltered, listedCases } from '../../filters';
import {
  caseRows,
  findRow,
  groupCases,
  groupRows,
  type Grouping,
  type ListRow,
} from '../../groups';
import { formatCount } from '../../wording';
import { useBoard, type Board } from '../board';
import { SEARCH_ID } from '../FilterBar';
import { isOffline, send } from '../host';
import { Empty } from '../parts';
import {
  confirmCauses,
  fix,
  openCase,
  openSource,
  review,
  showInDocument,
  withReview,
} from './actions';
import { CaseDetails, GroupDetails } from './Details';
import { focusList, RowList } from './RowList';

export function ErrorsView() {
  const board = useBoard();
  const { cases, view, change, system } = board;
  const { filters, grouping, openGroups } = view;
  const listed = useMemo(() => listedCases(cases, filters), [cases, filters]);
  const groups = useMemo(
    () => grouping && groupCases(cases, listed, grouping),
    [cases, listed, grouping],
  );
  const rows = useMemo(
    () => (groups ? groupRows(cases, groups, openGroups) : caseRows(cases, listed)),
    [cases, listed, groups, openGroups],
  );
  const [editedKey, setEditedKey] = useState<string>();

  if (rows.length === 0) {
    return isFiltered(filters) ? (
      <Empty title="Nothing passes these filters">Remove a filter above to see more.</Empty>
    ) : (
      <Empty title={`No errors in ${system.name}`}>It agrees with the gold on every span.</Empty>
    );
  }

  const active = findRow(rows, view.place);
  const row = rows[active];
  const moveTo = (target: number) => change({ place: { key: rows[target].key, row: target } });
  const editing = {
    isEditing: editedKey === row.key,
    setEditing(isEditing: boolean) {
      setEditedKey(isEditing ? row.key : undefined);
      if (!isEditing) {
        focusList();
      }
    },
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const isTyping = event.target instanceof Element && event.target.closest('form, select');
    if (isTyping || event.ctrlKey || event.metaKey || event.altKey || event.repeat) {
      return;
    }
    const next = () => moveTo(Math.min(active + 1, rows.length - 1));
    const action = keyActions(board, row, next, () => editing.setEditing(true))[
      event.key.toLowerCase()
    ];
    if (action) {
      event.preventDefault();
      action();
    }
  };

  return (
    <div class="split" onKeyDown={onKeyDown}>
      <div class="split-main">
        <ListBar listed={listed} groupCount={groups?.length} />
        <RowList
          rows={rows}
          active={active}
          moveTo={moveTo}
          onOpen={(index, inSource) =>
            inSource && !isOffline ? openSource(board, index) : openCase(board, index)
          }
        />
        <Keys />
      </div>
      <aside class="details" aria-label="Details">
        {row.kind === 'case' ? (
          <CaseDetails key={row.key} index={row.index} showsKeys {...editing} />
        ) : (
          <GroupDetails key={row.key} group={row.group} {...editing} />
        )}
      </aside>
    </div>
  );
}

type KeyActions = Partial<Record<string, () => void>>;

function keyActions(board: Board, row: ListRow, next: () => void, edit: () => void): KeyActions {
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

function ListBar({ listed, groupCount }: { listed: number[]; groupCount?: number }) {
  const board = useBoard();
  const { cases, view, change } = board;
  const { noun, confirmed } = useMemo(
    () => ({
      noun: listed.every((index) => hasFault(cases[index])) ? 'error' : 'mention',
      confirmed: withReview(board, listed, true).length,
    }),
    [cases, listed],
  );
  const regroup = (value: string) =>
    change({
      grouping: (value || undefined) as Grouping | undefined,
      openGroups: [],
      place: undefined,
    });
  return (
    <div class="bar">
      <h2 aria-live="polite">{counted(listed.length, noun)}</h2>
      <span class="muted">
        {groupCount !== undefined && `in ${counted(groupCount, 'group')} · `}
        {formatCount(confirmed)} confirmed
      </span>
      <select
        class="last"
        aria-label="Group by"
        value={view.grouping ?? ''}
        onChange={(event) => regroup(event.currentTarget.value)}
      >
        <option value="">Not grouped</option>
        <option value="text">Grouped by text</option>
        <option value="concept">Grouped by concept</option>
        <option value="cause">Grouped by cause</option>
      </select>
    </div>
  );
}

const READING_KEYS = { '↑↓': 'move', Enter: 'open', D: 'document', '/': 'search' };
const EDITING_KEYS = {
  C: 'confirm',
  E: 'change cause',
  [`1–${FIX_KINDS.length}`]: 'fix',
  Z: 'undo',
};

function Keys() {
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
