// Publishers' tables have fixed columns and no quoting, so a line is simply cut at each separator.
import type { Input, Line } from '../../../io/input';
import { detectSeparator, firstRows, readRows, type Row } from '../../../io/table';
import { shorten } from '../../../util/strings';

export interface Layout {
  /** What messages call such a file. */
  title: string;
  separator: string;
  /** The least and the most cells in a row. */
  width: [number, number];
  /** Matches the start of every row, and tells this layout from all others. */
  row: RegExp;
  /** Matches the header, whether the publisher writes one or users add it. */
  header?: RegExp;
}

/** Rows in batches, as awaiting each would cost more than reading it. Cells are slices of the file. */
export type Rows = AsyncGenerator<string[][]>;

const LINES_INSPECTED = 10;

/** Whether a file starts with rows in this layout, as shipped or as a spreadsheet saves them. */
export function startsAs(layout: Layout, head: string): boolean {
  return (
    isAsShipped(layout, head) ||
    areRows(
      startOfTable(head).map((row) => lineOf(row, layout)),
      layout,
    )
  );
}

function isAsShipped(layout: Layout, head: string): boolean {
  return areRows(head.split(/[\r\n]+/, 10 * LINES_INSPECTED), layout);
}

/** Whether most of the first lines are rows in this layout. */
function areRows(lines: string[], layout: Layout): boolean {
  const first = lines.filter((line) => hasData(line, layout)).slice(0, LINES_INSPECTED);
  const rows = first.filter((line) => cellsOf(line, layout) !== undefined);
  return rows.length > 0 && rows.length >= first.length / 2;
}

/** Detection tries twenty layouts on one head, which is parsed only once. */
let lastTable = { head: '', rows: [] as Row[] };

function startOfTable(head: string): Row[] {
  if (head !== lastTable.head) {
    const separator = /^\s*[<{[]/.test(head) ? undefined : detectSeparator(head);
    const rows = separator === undefined ? [] : firstRows(head, separator, 2 * LINES_INSPECTED);
    lastTable = { head, rows };
  }
  return lastTable.rows;
}

/** Writes a row that was saved with quotes or another separator as its publisher would. */
function lineOf({ cells, isComment }: Row, { separator, width: [least] }: Layout): string {
  const end = Math.max(least, cells.findLastIndex((cell) => cell !== '') + 1);
  return (isComment ? '#' : '') + cells.slice(0, end).join(separator);
}

async function* linesOfTable(input: Input, layout: Layout): AsyncGenerator<Line[]> {
  for await (const row of readRows(input, detectSeparator(input.head) ?? layout.separator)) {
    yield [{ text: lineOf(row, layout), number: row.line }];
  }
}

/** Lines that `keep` refuses are not looked at. Other lines that are no rows are reported. */
export async function* readCells(
  input: Input,
  layout: Layout,
  keep?: (line: string) => boolean,
): Rows {
  const isResaved = !isAsShipped(layout, input.head) && startsAs(layout, input.head);
  for await (const lines of isResaved ? linesOfTable(input, layout) : input.lineBatches()) {
    const rows: string[][] = [];
    for (const { text, number } of lines) {
      if (keep && !keep(text)) {
        continue;
      }
      const cells = cellsOf(text, layout);
      if (cells) {
        rows.push(cells);
      } else if (hasData(text, layout)) {
        input.skip(number, faultOf(text, layout));
      }
    }
    yield rows;
  }
}

function cellsOf(line: string, { row, separator, width }: Layout): string[] | undefined {
  const cells = row.test(line) ? line.split(separator) : [];
  return cells.length >= width[0] && cells.length <= width[1] ? cells : undefined;
}

function hasData(line: string, { header }: Layout): boolean {
  return /[^\s|]/.test(line) && !line.startsWith('#') && !header?.test(line);
}

function faultOf(line: string, { title, separator, width: [least, most] }: Layout): string {
  const { length } = line.split(separator);
  return length < least || length > most
    ? `this row has too ${length < least ? 'few' : 'many'} cells for ${title}: "${shorten(line)}"`
    : `the first cells of this row are not those of ${title}: "${shorten(line)}"`;
}
