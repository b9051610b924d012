import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { revealRange, useVirtualRows } from '../virtualRows';

/** In pixels. Must match the height of a cell in clusters.css. */
const ROW_HEIGHT = 24;
const OVERSCAN = 5 * ROW_HEIGHT;
const PAGE = 10;

export interface Column {
  key: string;
  heading: string;
  /** A heading that neighbouring columns share. */
  group?: string;
  tooltip?: string;
  isText?: boolean;
  text: (item: number) => string;
  /** Secondary text, shown muted after the main text. */
  detail?: (item: number) => string;
  /** Returns the handler for a click or Enter, if the cell has one. */
  action?: (item: number) => (() => void) | undefined;
}

interface Props {
  label: string;
  columns: Column[];
  items: number[];
  /** An index into `items`. */
  activeRow: number;
  onActivate: (row: number) => void;
  sort?: { key: string; descending: boolean; onSort: (key: string) => void };
}

/** A virtually scrolled table in which the arrow keys move from cell to cell. */
export function Grid({ label, columns, items, activeRow, onActivate, sort }: Props) {
  const id = useId();
  const frame = useRef<HTMLDivElement>(null);
  const [activeColumn, setActiveColumn] = useState(0);
  const { visible, height, onScroll } = useVirtualRows(frame, items, {
    heightOf: () => ROW_HEIGHT,
    overscan: OVERSCAN,
  });
  const rowsAbove = visible.at(0) ?? 0;
  const rowsBelow = items.length - rowsAbove - visible.length;
  const maxVisible = Math.ceil((height + 2 * OVERSCAN) / ROW_HEIGHT) + 1;
  const headRows = columns.some(({ group }) => group) ? 2 : 1;
  const cellId = (row: number, column: number) => `${id}-${row}-${column}`;

  useLayoutEffect(() => revealRow(frame.current, activeRow, headRows), [activeRow, items]);
  useLayoutEffect(() => revealColumn(frame.current, activeColumn), [activeColumn]);

  function onKeyDown(event: KeyboardEvent) {
    const move = moveOf(event.key, items.length);
    if (event.target !== frame.current) {
      return;
    }
    if (event.key === 'Enter') {
      event.preventDefault();
      columns[activeColumn].action?.(items[activeRow])?.();
    } else if (move) {
      event.preventDefault();
      onActivate(within(activeRow + move.rows, items.length));
      setActiveColumn(within(activeColumn + move.columns, columns.length));
    }
  }

  const cellsOf = (row: number) =>
    columns.map((column, place) => (
      <Cell
        key={column.key}
        id={cellId(row, place)}
        column={column}
        item={items[row]}
        isActive={row === activeRow && place === activeColumn}
        activate={() => {
          onActivate(row);
          setActiveColumn(place);
        }}
      />
    ));

  return (
    <div
      ref={frame}
      class="analysis-grid"
      role="grid"
      aria-label={label}
      aria-rowcount={items.length + headRows}
      aria-activedescendant={
        visible.includes(activeRow) ? cellId(activeRow, activeColumn) : undefined
      }
      tabIndex={0}
      onKeyDown={onKeyDown}
      onScroll={onScroll}
    >
      <table role="none" style={{ '--numbers': columns.filter(({ isText }) => !isText).length }}>
        <Head columns={columns} sort={sort} headRows={headRows} />
        <tbody role="rowgroup">
          <tr aria-hidden style={{ height: `${rowsAbove * ROW_HEIGHT}px` }} />
          {visible.map((row) => (
            <tr
              // Recycle keys, so that a row which scrolls in reuses the DOM of one that scrolls
              // out.
              key={row % maxVisible}
              role="row"
              aria-rowindex={row + headRows + 1}
              aria-selected={row === activeRow}
            >
              {cellsOf(row)}
            </tr>
          ))}
          <tr aria-hidden style={{ height: `${rowsBelow * ROW_HEIGHT}px` }} />
        </tbody>
      </table>
    </div>
  );
}

interface CellProps {
  id: string;
  column: Column;
  item: number;
  isActive: boolean;
  activate: () => void;
}

function Cell({ id, column, item, isActive, activate }: CellProps) {
  const action = column.action?.(item);
  // A click on a text cell only selects its row.
  const isLink = action !== undefined && !column.isText;
  const text = column.text(item);
  const detail = column.detail?.(item) ?? '';
  const onClick = ({ target, currentTarget }: MouseEvent) => {
    activate();
    if (isLink && target !== currentTarget) {
      action();
    }
  };
  return (
    <td
      id={id}
      role="gridcell"
      data-text={column.isText}
      data-active={isActive}
      title={column.isText ? `${text} ${detail}`.trim() : undefined}
      onClick={onClick}
    >
      <span data-link={isLink}>{text}</span>
      {detail && <small> {detail}</small>}
    </td>
  );
}

function Head({ columns, sort, headRows }: Pick<Props, 'columns' | 'sort'> & { headRows: number }) {
  const groups = [...new Set(columns.map(({ group }) => group))];
  const direction = sort?.descending ? 'descending' : 'ascending';
  return (
    <>
      <colgroup>
        {columns.map(({ key, isText }) => (
          <col key={key} data-text={isText} />
        ))}
      </colgroup>
      <thead role="rowgroup">
        {headRows > 1 && (
          <tr role="row" class="analysis-groups">
            {groups.map((group) => (
              <th
                key={group}
                role={group ? 'columnheader' : 'gridcell'}
                colSpan={columns.filter((column) => column.group === group).length}
              >
                {group && <span>{group}</span>}
              </th>
            ))}
          </tr>
        )}
        <tr role="row">
          {columns.map(({ key, heading, tooltip, isText }) => (
            <th
              key={key}
              role="columnheader"
              title={tooltip}
              data-text={isText}
              aria-sort={sort?.key === key ? direction : undefined}
            >
              {sort ? <button onClick={() => sort.onSort(key)}>{heading}</button> : heading}
            </th>
          ))}
        </tr>
      </thead>
    </>
  );
}

function moveOf(key: string, rowCount: number): { rows: number; columns: number } | undefined {
  const rows = {
    ArrowUp: -1,
    ArrowDown: 1,
    PageUp: -PAGE,
    PageDown: PAGE,
    Home: -rowCount,
    End: rowCount,
  }[key];
  const columns = { ArrowLeft: -1, ArrowRight: 1 }[key];
  return rows || columns ? { rows: rows ?? 0, columns: columns ?? 0 } : undefined;
}

function within(position: number, count: number): number {
  return Math.max(0, Math.min(count - 1, position));
}

function revealRow(frame: HTMLElement | null, row: number, headRows: number): void {
  if (frame) {
    // The sticky header covers the top of the viewport, so leave space for it.
    revealRange(frame, row * ROW_HEIGHT, (row + 1 + headRows) * ROW_HEIGHT);
  }
}

/** Scrolls a column into view, allowing for the sticky first column that covers the others. */
function revealColumn(frame: HTMLElement | null, column: number): void {
  const headings = frame?.querySelectorAll<HTMLElement>('thead tr:last-child th');
  if (frame && headings) {
    const { offsetLeft, offsetWidth } = headings[column];
    const least = offsetLeft + offsetWidth - frame.clientWidth;
    const most = column === 0 ? 0 : offsetLeft - headings[0].offsetWidth;
    frame.scrollLeft = Math.min(most, Math.max(least, frame.scrollLeft));
  }
}
