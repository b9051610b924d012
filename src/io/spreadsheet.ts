/** Without this byte-order mark, Excel reads UTF-8 in the local code page. */
export const CSV_START = '\ufeff';
/** Spreadsheets skip leading blanks, and some take the full-width signs for formulas too. */
const FORMULA_START = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;

/** A CSV file that opens in a spreadsheet with every text as text. Numbers stay numbers. */
export function toCsv(rows: readonly (readonly (string | number)[])[]): string {
  return CSV_START + rows.map(csvLine).join('');
}

export function csvLine(row: readonly (string | number)[]): string {
  return `${row.map(toCell).join(',')}\r\n`;
}

/** Removes the apostrophe with which `csvLine` keeps a text from being run as a formula. */
export function withoutFormulaGuard(cell: string): string {
  return cell.startsWith("'") && FORMULA_START.test(cell.slice(1)) ? cell.slice(1) : cell;
}

function toCell(value: string | number): string {
  if (typeof value === 'number') {
    return String(value);
  }
  const text = FORMULA_START.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]|^[ #]| $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
