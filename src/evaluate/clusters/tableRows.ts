// Header and row parsing shared by the tables of clusters, names, weights and features.
import type { Input } from '../../io/input';
import { InputError } from '../../util/problems';
import { shorten } from '../../util/strings';
import { detectSeparator, mostCommon, readRows, type Row } from '../../io/table';

/** How R, pandas, databases and spreadsheets write a missing value. */
export const NO_VALUE = /^(|NA|NaN|nan|<NA>|N\/A|n\/a|#N\/A|NULL|null|\\N)$/;

/** The header is searched for in this many rows, because titles may stand above it. */
const TITLE_ROWS = 10;
const SURE_HEADING = /^(record|cluster|concept|document|unique)id$/;

/**
 * Reads a table's rows, starting with the header if there is one. Titles and comments are dropped.
 */
export async function readTable(input: Input, keys: RegExp[], wanted: string): Promise<Row[]> {
  const separator = detectSeparator(input.head);
  const rows: Row[] = [];
  for await (const row of readRows(input, separator ?? ',')) {
    rows.push(row);
  }
  const width = mostCommon(rows.map(({ cells }) => cells.length));
  const start = startOf(rows, keys, width);
  if (start < 0) {
    const message = `expected a table with the columns ${wanted}`;
    throw new InputError(input.name, rows.at(0)?.line, message);
  }
  if (rows.slice(0, start).some((row) => !row.isComment)) {
    input.warn(rows[start].line, 'the table starts here; what stands above is taken for a title');
  }
  // Below the header, a full-width row that starts with "#" is data with an id such as "#12".
  const body = rows.slice(start + 1).flatMap((row) => {
    if (!row.isComment) {
      return row;
    }
    return row.cells.length === width
      ? { ...row, cells: row.cells.with(0, `#${row.cells[0]}`) }
      : [];
  });
  return [withRowNames(rows[start], body), ...body];
}

function startOf(rows: Row[], keys: RegExp[], width: number): number {
  const filled = ({ cells }: Row) => cells.filter((cell) => cell !== '').length;
  const sure = rows
    .slice(0, TITLE_ROWS)
    .findIndex((row) => columnsHeaded(row, SURE_HEADING).length > 0 && filled(row) > 1);
  if (sure >= 0) {
    return sure;
  }
  return rows.findIndex((row) => {
    const isFull = !row.isComment && row.cells.length >= width;
    // pandas leaves the heading of its index empty, and a record's cluster may be empty.
    const isPair = width === 2 && (row.cells[0] === '' || /^\S*\d\S*$/.test(row.cells[0]));
    const isHeading = keys.some((key) => columnsHeaded(row, key).length > 0);
    return filled(row) > 1 ? isHeading || isFull : isFull && isPair;
  });
}

/** Adds an empty heading for the row numbers, for which R writes none. */
function withRowNames(header: Row, body: Row[]): Row {
  const isNumbered = ({ cells }: Row, row: number) =>
    cells.length === header.cells.length + 1 && cells[0] === String(row + 1);
  return body.length > 0 && body.every(isNumbered)
    ? { ...header, cells: ['', ...header.cells] }
    : header;
}

/** Returns the columns whose heading matches, ignoring case, spaces and punctuation. */
export function columnsHeaded({ cells }: Row, heading: RegExp): number[] {
  const keys = cells.map((cell) => cell.toLowerCase().replace(/[\s_.-]/g, ''));
  return [...keys.keys()].filter((column) => heading.test(keys[column]));
}

/** Used to skip the repeated headers of concatenated files. */
export function isSameRow(a: Row, b: Row): boolean {
  return a.cells.every((cell, column) => cell === b.cells[column]);
}

/** Returns a cell in NFC form, because macOS may decompose accents. */
export function idIn({ cells }: Row, column: number): string {
  return (cells[column] ?? '').normalize();
}

/** Returns a column's ids, with "7.0" read as "7": pandas writes floats if a column has a gap. */
export function idsIn(rows: Row[], column: number): string[] {
  const ids = rows.map((row) => idIn(row, column));
  const areFloats = ids.every((id) => /^-?\d+\.0$/.test(id) || NO_VALUE.test(id));
  return areFloats ? ids.map((id) => id.replace(/\.0$/, '')) : ids;
}

/**
 * Returns the valid rows. Reports those with no id in the first of `idColumns`, with an id that a
 * spreadsheet has altered, or with too many cells.
 */
export function validRows(input: Input, rows: Row[], idColumns: number[], width: number): Row[] {
  const [keyColumn] = idColumns;
  return rows.filter((row) => {
    const fault = input.faultIn(row.line, (column) => idColumns.includes(column));
    if (fault !== undefined) {
      input.skip(row.line, fault);
      return false;
    }
    if (idIn(row, keyColumn) === '') {
      input.skip(row.line, 'the id is empty');
      return false;
    }
    if (row.cells.length === 1 && !/[\p{L}\d]/u.test(row.cells[0])) {
      input.skip(row.line, 'this line is no row of the table');
      return false;
    }
    if (row.cells.slice(width).some((cell) => cell !== '')) {
      input.skip(row.line, `there are more than ${width} cells; quote one that holds a separator`);
      return false;
    }
    return true;
  });
}

export interface Entry {
  id: string;
  /** The row's values, for comparing rows with the same id. */
  content: string;
  line: number;
}

/**
 * Indexes entries by id. Throws if two rows conflict, so that row order never affects the result.
 */
export function byId<Own extends Entry>(
  file: string,
  entries: Own[],
  advice = '',
): Map<string, Own> {
  const found = new Map<string, Own>();
  for (const entry of entries) {
    const earlier = found.get(entry.id);
    if (earlier && earlier.content !== entry.content) {
      const message = `"${shorten(entry.id)}" has another value on line ${earlier.line}`;
      throw new InputError(file, entry.line, `${message}; keep one of them${advice}`);
    }
    found.set(entry.id, entry);
  }
  return found;
}
