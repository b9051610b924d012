/** Without this mark, Excel reads UTF-8 in the local code page. */
const BYTE_ORDER_MARK = '\ufeff';
/** Spreadsheets skip leading blanks, and some take the full-width signs for formulas too. */
const FORMULA_START = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;

/** A CSV file that opens in a spreadsheet with every text as text. Numbers stay numbers. */
export function toCsv(rows: readonly (readonly (string | number)[])[]): string {
  return BYTE_ORDER_MARK + rows.map((row) => `${row.map(toCell).join(',')}\r\n`).join('');
}

function toCell(value: string | number): string {
  if (typeof value === 'number') {
    return String(value);
  }
  const text = FORMULA_START.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]|^ | $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
