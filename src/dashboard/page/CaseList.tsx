import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Case } from '../../evaluate/causes/types';
import { CaseRow } from './CaseRow';

/** In pixels. Rows are all alike, so that only those in view need to exist. */
const ROW_HEIGHT = 76;
/** The bar that sticks to the top of the window, in pixels. */
const BAR_HEIGHT = 44;
const SPARE_ROWS = 8;
/** The longest that an editor is expected to take to appear. */
const OPENING_MS = 5000;

interface Props {
  cases: Case[];
  /** For each row, its position in `cases`. */
  rows: number[];
  activeRow: number;
  onActivate: (row: number) => void;
  onOpen: (row: number) => void;
}

export function CaseList({ cases, rows, activeRow, onActivate, onOpen }: Props) {
  const list = useRef<HTMLDivElement>(null);
  const listTop = () => list.current?.getBoundingClientRect().top ?? 0;
  const { first, end } = useRowsInView(listTop);

  function open(row: number) {
    onActivate(row);
    onOpen(row);
    // The editor that opens narrows the page, and the summary above then pushes the row down.
    const keepInView = () => scrollIntoView(listTop() + row * ROW_HEIGHT);
    window.addEventListener('resize', keepInView, { signal: AbortSignal.timeout(OPENING_MS) });
  }

  function onKeyDown(event: KeyboardEvent) {
    const target = rowAfterKey(event.key, activeRow, rows.length);
    if (event.key === 'Enter') {
      open(activeRow);
    } else if (target !== undefined) {
      event.preventDefault();
      onActivate(target);
      scrollIntoView(listTop() + target * ROW_HEIGHT);
    }
  }

  return (
    <div
      ref={list}
      class="case-list"
      role="listbox"
      aria-label="Mentions in context. Enter opens one in an editor."
      aria-activedescendant={activeRow >= first && activeRow < end ? `row-${activeRow}` : undefined}
      tabIndex={0}
      style={{ height: `${rows.length * ROW_HEIGHT}px` }}
      onKeyDown={onKeyDown}
    >
      {rows.slice(first, end).map((position, offset) => {
        const row = first + offset;
        return (
          <div
            key={position}
            id={`row-${row}`}
            class="case"
            role="option"
            aria-selected={row === activeRow}
            aria-posinset={row + 1}
            aria-setsize={rows.length}
            data-outcome={cases[position].outcome}
            style={{ top: `${row * ROW_HEIGHT}px`, height: `${ROW_HEIGHT}px` }}
            onClick={() => open(row)}
          >
            <CaseRow item={cases[position]} />
          </div>
        );
      })}
    </div>
  );
}

function useRowsInView(listTop: () => number): { first: number; end: number } {
  const [first, setFirst] = useState(0);
  const [count, setCount] = useState(0);
  // After every render, since what stands above the list may have changed its height.
  useLayoutEffect(() => {
    const measure = () => {
      setFirst(Math.max(0, Math.floor(-listTop() / ROW_HEIGHT) - SPARE_ROWS));
      setCount(rowsPerPage() + 2 * SPARE_ROWS);
    };
    measure();
    const listeners = new AbortController();
    window.addEventListener('scroll', measure, { signal: listeners.signal });
    window.addEventListener('resize', measure, { signal: listeners.signal });
    return () => listeners.abort();
  });
  return { first, end: first + count };
}

function rowsPerPage(): number {
  return Math.max(1, Math.floor((window.innerHeight - BAR_HEIGHT) / ROW_HEIGHT));
}

function rowAfterKey(key: string, row: number, count: number): number | undefined {
  const targets: Partial<Record<string, number>> = {
    ArrowUp: row - 1,
    ArrowDown: row + 1,
    PageUp: row - rowsPerPage(),
    PageDown: row + rowsPerPage(),
    Home: 0,
    End: count - 1,
  };
  const target = targets[key];
  return target === undefined ? undefined : Math.max(0, Math.min(count - 1, target));
}

/** Scrolls no further than is needed to show the row that starts at `top` in the window. */
function scrollIntoView(top: number): void {
  const above = Math.min(0, top - BAR_HEIGHT);
  const below = Math.max(0, top + ROW_HEIGHT - window.innerHeight);
  window.scrollBy(0, above || below);
}
