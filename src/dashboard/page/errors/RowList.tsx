import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Case } from '../../../evaluate/causes/types';
import { countLeading } from '../../../text/span';
import type { Group, ListRow } from '../../groups';
import { formatCount } from '../../wording';
import { useBoard } from '../board';
import { AnswerText, ContextLine, OutcomeLabel, Side, useSavedScroll, useSize } from '../parts';
import { ERROR_LIST, savedScroll } from '../view';
import { withReview } from './actions';

const HEIGHTS = { case: 68, group: 28 };
/** Rows are drawn this far beyond each edge, so that scrolling shows no gap. */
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

/** Draws only the rows in view. */
export function RowList({ rows, active, moveTo, onOpen }: Props) {
  const { cases, view, change } = useBoard();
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

  const toggle = ({ label }: Group) => {
    const others = view.openGroups.filter((open) => open !== label);
    change({ openGroups: others.length < view.openGroups.length ? others : [...others, label] });
  };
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
    } else if (
      row.kind === 'group' &&
      ['Enter', ' ', row.isOpen ? 'ArrowLeft' : 'ArrowRight'].includes(event.key)
    ) {
      toggle(row.group);
    } else if (row.kind === 'case' && event.key === 'Enter') {
      onOpen(row.index, event.shiftKey);
    } else if (row.group && event.key === 'ArrowLeft') {
      moveTo(rows.findIndex(({ group }) => group === row.group));
    } else {
      return;
    }
    event.preventDefault();
  };

  const first = rowAt(scrollTop - MARGIN);
  const inView = Array.from(
    { length: rowAt(scrollTop + height + MARGIN) - first + 1 },
    (_, n) => first + n,
  );
  // A screen reader needs the active row, wherever the list is scrolled to.
  const drawn = [...new Set([...inView, active])].sort((a, b) => a - b);
  const isTree = view.grouping !== undefined;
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
          const shared = {
            id: `row-${place}`,
            'aria-selected': place === active,
            style: { top: `${tops[place]}px`, height: `${HEIGHTS[row.kind]}px` },
          };
          if (row.kind === 'group') {
            const onClick = () => {
              moveTo(place);
              toggle(row.group);
            };
            return (
              <div
                key={row.key}
                {...shared}
                class="group"
                role="treeitem"
                aria-level={1}
                aria-expanded={row.isOpen}
                onClick={onClick}
              >
                <GroupRow group={row.group} />
              </div>
            );
          }
          const position = isTree
            ? { role: 'treeitem' as const, 'aria-level': 2 }
            : { role: 'option' as const, 'aria-posinset': place + 1, 'aria-setsize': rows.length };
          return (
            <div
              key={row.key}
              {...shared}
              {...position}
              class="case"
              data-outcome={cases[row.index].outcome}
              onClick={() => moveTo(place)}
              onDblClick={() => onOpen(row.index, false)}
            >
              <CaseRow item={cases[row.index]} />
            </div>
          );
        })}
      </div>
    </div>
  );
}

/** Where each row starts, and then where the last one ends. */
function topsOf(rows: ListRow[]): Float64Array {
  const tops = new Float64Array(rows.length + 1);
  rows.forEach(({ kind }, row) => (tops[row + 1] = tops[row] + HEIGHTS[kind]));
  return tops;
}

/** Scrolls no further than is needed. If a refresh moves the row, the list moves with it. */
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

function GroupRow({ group }: { group: Group }) {
  const board = useBoard();
  const confirmed = useMemo(() => withReview(board, group.indexes, true).length, [group]);
  return (
    <>
      <span class="group-label">{group.label}</span>
      {confirmed > 0 && <span class="muted">{formatCount(confirmed)} confirmed</span>}
      <span class="badge">{formatCount(group.indexes.length)}</span>
    </>
  );
}

function CaseRow({ item }: { item: Case }) {
  const { documentId, context, gold, system, shifted, cause } = item;
  return (
    <>
      <ContextLine context={context} />
      <OutcomeLabel item={item} />
      <Side name="Gold">
        <AnswerText answer={gold} showsWords={shifted} />
      </Side>
      <span class={cause?.confirmed ? 'cause' : 'cause suggested'} title={cause?.evidence}>
        {cause && (cause.confirmed ? `✓ ${cause.name}` : `${cause.name}?`)}
      </span>
      <Side name="System">
        <AnswerText answer={system} showsWords={shifted} />
      </Side>
      <span class="muted" title={`Document ${documentId}`}>
        doc. {documentId}
      </span>
    </>
  );
}
