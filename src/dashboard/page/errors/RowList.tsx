import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { countLeading } from '../../../text/span';
import type { ListRow } from '../../groups';
import { useBoard } from '../board';
import { useSavedScroll, useSize } from '../hooks';
import { ERROR_LIST, savedScroll } from '../view';
import { toggleGroup } from './actions';
import { CaseRow, GroupRow } from './rows';

const HEIGHTS = { case: 68, group: 28 };
/** Rows are rendered this many pixels beyond the viewport, so that scrolling shows no gap. */
const MARGIN = 300;

export function focusList(): void {
  document.getElementById(ERROR_LIST)?.focus();
}

interface Props {
  rows: ListRow[];
  active: number;
  moveTo: (row: number) => void;
  onOpen: (index: number, inSource: boolean) => void;
}

/** The virtually scrolled list of errors and groups, with keyboard navigation. */
export function RowList({ rows, active, moveTo, onOpen }: Props) {
  const board = useBoard();
  const { cases, view } = board;
  const list = useSavedScroll(ERROR_LIST);
  const { height } = useSize(list);
  const [scrollTop, setScrollTop] = useState(() => savedScroll(ERROR_LIST));
  const tops = useMemo(() => topsOf(rows), [rows]);
  const rowAt = (y: number) => countLeading(rows.length - 1, (row) => tops[row + 1] <= y);
  useActiveInView(list, rows[active].key, tops[active], tops[active + 1]);
  useLayoutEffect(() => {
    if (!view.place) {
      list.current?.scrollTo(0, savedScroll(ERROR_LIST));
    }
  }, [view.filters, view.grouping]);

  const onKeyDown = (event: KeyboardEvent) => {
    const row = rows[active];
    const target = {
      ArrowUp: active - 1,
      ArrowDown: active + 1,
      PageUp: rowAt(tops[active] - height),
      PageDown: rowAt(tops[active] + height),
      Home: 0,
      End: rows.length - 1,
    }[event.key];
    if (target !== undefined) {
      moveTo(Math.max(0, Math.min(rows.length - 1, target)));
    } else if (row.kind === 'group' && togglesGroup(event.key, row.isOpen)) {
      toggleGroup(board, row.group);
    } else if (row.kind === 'case' && event.key === 'Enter') {
      onOpen(row.index, event.shiftKey);
    } else if (row.group && event.key === 'ArrowLeft') {
      moveTo(rows.findIndex(({ group }) => group === row.group));
    } else {
      return;
    }
    event.preventDefault();
  };

  const drawn = drawnRows(rowAt(scrollTop - MARGIN), rowAt(scrollTop + height + MARGIN), active);
  const isTree = view.grouping !== undefined;
  const roleOf = (place: number) =>
    isTree
      ? { role: 'treeitem' as const, 'aria-level': 2 }
      : { role: 'option' as const, 'aria-posinset': place + 1, 'aria-setsize': rows.length };
  return (
    <div
      id={ERROR_LIST}
      class="rows"
      ref={list}
      role={isTree ? 'tree' : 'listbox'}
      aria-label="Errors"
      aria-activedescendant={`row-${active}`}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onScroll={(event) => setScrollTop(event.currentTarget.scrollTop)}
    >
      <div style={{ height: `${tops[rows.length]}px` }}>
        {drawn.map((place) => {
          const row = rows[place];
          const box = {
            id: `row-${place}`,
            'aria-selected': place === active,
            style: { top: `${tops[place]}px`, height: `${HEIGHTS[row.kind]}px` },
          };
          const choose = () => moveTo(place);
          return row.kind === 'group' ? (
            <GroupRow
              key={row.key}
              box={box}
              group={row.group}
              isOpen={row.isOpen}
              choose={choose}
            />
          ) : (
            <CaseRow
              key={row.key}
              box={{ ...box, ...roleOf(place) }}
              item={cases[row.index]}
              choose={choose}
              open={() => onOpen(row.index, false)}
            />
          );
        })}
      </div>
    </div>
  );
}

function togglesGroup(key: string, isOpen: boolean): boolean {
  return ['Enter', ' ', isOpen ? 'ArrowLeft' : 'ArrowRight'].includes(key);
}

/** Always renders the active row too, because a screen reader needs it even when out of view. */
function drawnRows(first: number, last: number, active: number): number[] {
  const inView = Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
  return [...new Set([...inView, active])].sort((a, b) => a - b);
}

/** Returns the top offset of each row, followed by the total height. */
function topsOf(rows: ListRow[]): Float64Array {
  const tops = new Float64Array(rows.length + 1);
  rows.forEach(({ kind }, row) => (tops[row + 1] = tops[row] + HEIGHTS[kind]));
  return tops;
}

/**
 * Keeps the active row in view. If a refresh moves the row, the list scrolls by the same amount.
 */
function useActiveInView(
  list: { current: HTMLElement | null },
  key: string,
  top: number,
  bottom: number,
) {
  const last = useRef({ key, top });
  useLayoutEffect(() => {
    const element = list.current;
    if (element && (key !== last.current.key || top !== last.current.top)) {
      const kept = element.scrollTop + (key === last.current.key ? top - last.current.top : 0);
      element.scrollTop = Math.min(top, Math.max(kept, bottom - element.clientHeight));
    }
    last.current = { key, top };
  }, [list, key, top, bottom]);
}
