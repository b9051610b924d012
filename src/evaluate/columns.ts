import { collapseSpace } from '../util/strings';

/** Replaces control characters, so that user text cannot break a row or send terminal escapes. */
export function printable(text: string): string {
  return collapseSpace(text.replace(/\p{Cc}/gu, ' '));
}

/** Formats a table. Columns are right-aligned, except the first and the last `textColumns`. */
export function columns(given: string[][], textColumns = 0): string {
  const rows = given.map((row) => row.map(printable));
  const widths = rows[0].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  const pad = (cell: string, column: number) =>
    column === 0 || column >= widths.length - textColumns
      ? cell.padEnd(widths[column])
      : cell.padStart(widths[column]);
  return rows.map((row) => `  ${row.map(pad).join('  ').trimEnd()}\n`).join('');
}
