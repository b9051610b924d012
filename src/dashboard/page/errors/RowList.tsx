import { useLayoutEffect, useRef } from 'preact/hooks';
import type { ListRow } from '../../groups';
import { useBoard } from '../board';
import { useSavedScroll } from '../hooks';
import { ERROR_LIST, savedScroll } from '../view';
import { revealRange, useVirtualRows } from '../virtualRows';
import { toggleGroup } from './actions';
import { CaseRow, GroupRow } from './rows';

const HEIGHTS = { case: 68, group: 28 };
const OVERSCAN = 300;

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
  const { visible, tops, height, rowAt, onScroll } = useVirtualRows(list, rows, {
    heightOf: ({ kind }) => HEIGHTS[kind],
    overscan: OVERSCAN,
    initialScrollTop: savedScroll(ERROR_LIST),
  });
  useActiveInView(list, rows[active].key, tops[active], tops[active + 1]);
  // Opening an editor beside the page can make the list much lower.
  useLayoutEffect(() => {
    if (list.current && view.place) {
      revealRange(list.current, tops[active], tops[active + 1]);
    }
  }, [height]);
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

  // Always render the active row, because a screen reader needs it even when it is out of view.
  const drawn = [...new Set([...visible, active])].sort((a, b) => a - b);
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
      onScroll={onScroll}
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
      element.scrollTop += key === last.current.key ? top - last.current.top : 0;
      revealRange(element, top, bottom);
    }
    last.current = { key, top };
  }, [list, key, top, bottom]);
}
