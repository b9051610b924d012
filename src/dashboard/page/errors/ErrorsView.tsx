import './errors.css';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { casesWithIds } from '../../../evaluate/reviewMatching';
import { describeUnmatched } from '../../../evaluate/reviews';
import { counted } from '../../../util/strings';
import { hasFault, isFiltered, listingTest, positionsOf } from '../../filters';
import { caseRows, findRow, groupRows, groupsOf, LABELS, type Grouping } from '../../groups';
import { shortcutOf } from '../../shortcuts';
import { formatCount } from '../../wording';
import { useBoard } from '../board';
import { useMapped } from '../hooks';
import { isOffline } from '../host';
import { Empty, Pending } from '../parts';
import { openCase, openSource } from './actions';
import { CaseDetails, GroupDetails } from './Details';
import { keyActions, KeyHints } from './keys';
import { focusList, RowList } from './RowList';

export function ErrorsView() {
  const board = useBoard();
  const { cases, view, change, system } = board;
  const { filters, grouping, openGroups } = view;
  const passes = useMapped(cases, () => listingTest(filters), [filters]);
  const listed = useMemo(() => positionsOf(passes, Boolean), [passes]);
  const labels = useMapped(cases, () => (grouping ? LABELS[grouping] : () => ''), [grouping]);
  const groups = useMemo(
    () => grouping && groupsOf(listed, (index) => labels[index]),
    [listed, labels, grouping],
  );
  const rows = useMemo(
    () => (groups ? groupRows(cases, groups, openGroups) : caseRows(cases, listed)),
    [cases, listed, groups, openGroups],
  );
  const [editedKey, setEditedKey] = useState<string>();
  useEffect(keepListFocused, []);

  if (rows.length === 0 && board.isPartial) {
    return <Pending what="further errors" />;
  }
  if (rows.length === 0) {
    return isFiltered(filters) ? (
      <Empty title="Nothing passes these filters">Remove a filter above to see more.</Empty>
    ) : (
      <Empty title={`No errors in ${system.name}`}>It agrees with the gold on every span.</Empty>
    );
  }

  const active = findRow(
    rows,
    view.place,
    (key) => !groups && casesWithIds(cases, [key]).length === 0,
  );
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
    const edit = () => editing.setEditing(true);
    const action = keyActions(board, row, next, edit)[shortcutOf(event)];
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
        <KeyHints />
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

/** When the user returns to the dashboard by its tab, nothing has the focus, and the keys would be dead. */
function keepListFocused(): () => void {
  const restore = () => document.activeElement === document.body && focusList();
  if (document.hasFocus()) {
    restore();
  }
  window.addEventListener('focus', restore);
  return () => window.removeEventListener('focus', restore);
}

function ListBar({ listed, groupCount }: { listed: number[]; groupCount?: number }) {
  const { cases, view, change, evaluation, isPartial } = useBoard();
  const unmatched = evaluation.reviews?.unmatched ?? 0;
  const faults = useMapped(cases, () => hasFault);
  const reviewed = useMapped(cases, () => (item) => item.cause?.confirmed);
  const { noun, confirmed } = useMemo(
    () => ({
      noun: listed.every((index) => faults[index]) ? 'error' : 'mention',
      confirmed: listed.filter((index) => reviewed[index]).length,
    }),
    [faults, reviewed, listed],
  );
  const regroup = (value: string) =>
    change({
      grouping: (value || undefined) as Grouping | undefined,
      openGroups: [],
      place: undefined,
    });
  return (
    <div class="bar">
      <h2 aria-live="polite">
        {isPartial && 'The first '}
        {counted(listed.length, noun)}
      </h2>
      <span class="muted">
        {groupCount !== undefined && `in ${counted(groupCount, 'group')} · `}
        {formatCount(confirmed)} confirmed
      </span>
      {unmatched > 0 && (
        <span class="muted" title={describeUnmatched(unmatched)}>
          · {counted(unmatched, 'review matches', 'reviews match')} no error
        </span>
      )}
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
