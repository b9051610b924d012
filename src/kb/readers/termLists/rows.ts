// Tables whose columns another tool has fixed, also after a spreadsheet has saved them.
import type { Input } from '../../../io/input';
import { detectSeparator, firstRows, readRows, type Row } from '../../../io/table';

const SAMPLE_ROWS = 100;
const COMMENTS = /^"?#.*/gm;

/** The first rows of a table. Comments are not counted, as there may be hundreds. */
export function sampleOf(head: string): Row[] {
  return firstRows(head.replace(COMMENTS, ''), separatorOf(head), SAMPLE_ROWS);
}

export function rowsOf(input: Input): AsyncGenerator<Row> {
  return readRows(input, separatorOf(input.head));
}

function separatorOf(head: string): string {
  return detectSeparator(head.replace(COMMENTS, '')) ?? '\t';
}

/** The cells of a row as headings, whatever their case and the blanks within them. */
export function headingsOf({ cells }: Row): string[] {
  return cells.map((cell) => cell.toLowerCase().replace(/\s+/g, '_'));
}

/** Whether a row can be used. Reports it if a spreadsheet has altered one of these columns. */
export function isIntact(input: Input, { line }: Row, columns: readonly number[]): boolean {
  const fault = input.faultIn(line, (column) => columns.includes(column));
  if (fault !== undefined) {
    input.skip(line, fault);
  }
  return fault === undefined;
}
