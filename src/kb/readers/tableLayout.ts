import type { Input } from '../../io/input';
import { InputError } from '../../util/problems';
import { mostCommon, type Row } from '../../io/table';
import type { ColumnRole } from '../settings';
import { type Column, columnsOf } from './tableColumn';
import { otherContentOf, roleOfHeading } from './tableHeadings';
import { rolesByContent, rolesByHeading, type Roles } from './tableRoles';

export interface TableLayout {
  columns: Column[];
  roles: ColumnRole[];
  /** The role of the cells beyond the last column in `roles`. */
  surplus: ColumnRole;
  header?: Row;
  /** Rows above this line are titles, comments and the header. */
  firstLine: number;
  /** The column of row ids, if another column identifies the concept. */
  rowIds?: Column;
}

const ADVICE =
  'head its columns id, name and synonyms, or say what each holds with "columns" in referent.json';

/**
 * Detects the header and each column's role from a table's first rows. Throws if that is
 * impossible.
 */
export function detectLayout(sample: Row[], input: Input, given?: ColumnRole[]): TableLayout {
  const { header, firstLine } = findStart(sample);
  const rows = sample.filter((row) => !row.isComment && row.line >= firstLine);
  const columns = columnsOf(rows, header && headingsOver(rows, header));
  const start = { columns, header, firstLine };
  const line = header?.line ?? firstLine;
  if (given) {
    if (!given.includes('id') || !(given.includes('name') || given.includes('synonyms'))) {
      throw new InputError(input.name, line, '"columns" needs an id, and a name or synonyms');
    }
    return { ...start, roles: given, surplus: 'ignore' };
  }
  const found = rolesOf(columns, rows, header);
  if (typeof found === 'string') {
    throw new InputError(input.name, line, `${found}. If it is a table of concepts, ${ADVICE}`);
  }
  const { roles, warnings, rowIds } = found;
  warnings.forEach((warning) => input.warn(line, warning));
  const isOpenEnded = !header || roles.at(-1) === 'synonyms';
  return { ...start, roles, rowIds, surplus: isOpenEnded ? 'synonyms' : 'ignore' };
}

/** Returns the roles, or an error message if they cannot be determined. */
function rolesOf(columns: Column[], rows: Row[], header: Row | undefined): Roles | string {
  const other = header && otherContentOf(header.cells);
  if (other !== undefined) {
    return `this table holds ${other}`;
  }
  const isKnown = columns.some(({ heading }) => roleOfHeading(heading) !== undefined);
  return isKnown ? rolesByHeading(columns) : rolesByContent(columns, rows);
}

function findStart(sample: Row[]): { header?: Row; firstLine: number } {
  const data = sample.filter((row) => !row.isComment);
  const width = mostCommon(data.map(filledCells).filter((count) => count > 1));
  const nextLine = data.find((row) => filledCells(row) >= width)?.line ?? Infinity;
  // A title fills fewer cells than a row of data.
  const start = data.findIndex((row) => filledCells(row) >= Math.min(width, 2));
  const rows = data.slice(Math.max(start, 0));
  const header =
    sample.findLast((row) => row.line <= nextLine && hasKnownHeadings(row)) ??
    (startsWithHeadings(rows) ? rows[0] : undefined);
  return { header, firstLine: header ? header.line + 1 : (rows.at(0)?.line ?? 0) };
}

function filledCells({ cells }: Row): number {
  return cells.filter((cell) => cell !== '').length;
}

export function hasKnownHeadings({ cells }: Row): boolean {
  const roles = cells.map((cell) => (/\d\S?$/.test(cell) ? undefined : roleOfHeading(cell)));
  const isLabel = (role?: ColumnRole) => role === 'name' || role === 'synonyms';
  const isPlainId = (cell: string) => /^id$/i.test(cell);
  return (
    (roles.includes('id') && roles.some(isLabel)) ||
    (cells.some(isPlainId) && roles.includes('definition'))
  );
}

/**
 * Detects an unknown header: the first row has a word above an id column, or a heading like "name".
 */
function startsWithHeadings([first, ...rest]: Row[]): boolean {
  const ids = columnsOf(rest).find((column) => column.holdsIds && column.shareOf(/\d|:\//) > 0.9);
  if (!ids) {
    return false;
  }
  const hasPlainHeading = first.cells.some((cell) => /^(name|description|synonyms)$/i.test(cell));
  return hasPlainHeading || !/\d|:\//.test(first.cells[ids.index] ?? '');
}

/** R omits the heading of the row-number column, so an empty heading is added for it. */
function headingsOver(rows: Row[], { cells }: Row): string[] {
  const isShort = rows.every((row) => row.cells.length === cells.length + 1);
  return isShort && columnsOf(rows).at(0)?.isCounter ? ['', ...cells] : cells;
}
