// Streams a sheet of a workbook as tab-separated text, in which line n is row n.
import { addTo } from '../util/collections';
import { mayUnpackTo, unpacksTooFarMessage } from '../util/limits';
import { InputError } from '../util/problems';
import { hideBreaks } from './cellBreaks';
import { valueOf, type CellContext, type CellValue } from './sheetCells';
import type { CellFault, StoredFile } from './storedFile';
import { childrenOf, isNamed, recordsOf } from './workbookXml';

export interface Sheet {
  /** Its path, for messages. */
  name: string;
  part: StoredFile;
  /** The size of the whole workbook. */
  packedSize: number;
  getContext(): Promise<CellContext>;
}

interface SheetRow {
  number: number;
  /** Has gaps for empty cells, and ends with the last cell that is filled. */
  cells: (CellValue | undefined)[];
}

/** The first column of a range of merged cells. */
interface Merge {
  column: number;
  lastRow: number;
}

const MAX_ROWS = 2 ** 20;
const MAX_COLUMNS = 2 ** 14;
/** Rows are padded to the widest so far, as in a CSV file. A batch lets a title get that width too. */
const BATCH_ROWS = 500;
const MAX_BATCH_LENGTH = 4_000_000;
const MERGED_RANGE = /mergeCell ref="([A-Z]{1,3})(\d+):[A-Z]{1,3}(\d+)"/g;

export async function hasCells({ part, name }: Sheet): Promise<boolean> {
  for await (const row of recordsOf(part, name, 2)) {
    if (childrenOf(row, 'c').some(({ children }) => children.length > 0)) {
      return true;
    }
  }
  return false;
}

export async function* sheetAsTsv(sheet: Sheet, onFault?: (fault: CellFault) => void) {
  let batch: { number: number; line: string; width: number }[] = [];
  let [width, linesDone, length, lengthDone] = [0, 0, 0, 0];
  const flush = () => {
    const lines = batch.map((row) => {
      const emptyRows = '\n'.repeat(row.number - linesDone - 1);
      linesDone = row.number;
      length += width - row.width;
      return `${emptyRows}${row.line}${'\t'.repeat(width - row.width)}\n`;
    });
    [batch, lengthDone] = [[], length];
    return Buffer.from(lines.join(''));
  };
  for await (const { number, cells } of rowsOf(sheet)) {
    // Checked before the line is built, as one shared string can fill any number of cells.
    length += cells.reduce((sum, cell) => sum + (cell?.text.length ?? 0), cells.length);
    if (length > mayUnpackTo(sheet.packedSize)) {
      throw new InputError(sheet.name, number, unpacksTooFarMessage('sheet', length));
    }
    const texts = Array.from(cells, (cell, column) => {
      if (cell?.fault) {
        const message = `cell ${columnName(column)}${number} ${cell.fault.message}`;
        onFault?.({ row: number, column, kind: cell.fault.kind, message });
      }
      return cell ? asField(cell.text) : '';
    });
    width = Math.max(width, cells.length);
    batch.push({ number, line: texts.join('\t'), width: cells.length });
    if (batch.length === BATCH_ROWS || length - lengthDone > MAX_BATCH_LENGTH) {
      yield flush();
    }
  }
  yield flush();
}

function asField(text: string): string {
  const isOnOneLine = !/[\t\n\r]/.test(text);
  const field = isOnOneLine ? text : hideBreaks(text.trimEnd());
  return field.includes('"') ? `"${field.replaceAll('"', '""')}"` : field;
}

/** Yields the rows that are not empty. Each row of a merged cell gets its value. */
async function* rowsOf(sheet: Sheet): AsyncGenerator<SheetRow> {
  const [context, merges] = [await sheet.getContext(), await mergesOf(sheet.part)];
  const repeated = new Map<number, { lastRow: number; value?: CellValue }>();
  let number = 0;
  for await (const row of recordsOf(sheet.part, sheet.name, 2)) {
    if (!isNamed('row')(row)) {
      continue;
    }
    number = following(number, Number(row.attributes.r ?? number + 1), MAX_ROWS, sheet);
    const cells: SheetRow['cells'] = [];
    let column = -1;
    for (const cell of childrenOf(row, 'c')) {
      const { r: address } = cell.attributes;
      column = following(column, address ? columnOf(address) : column + 1, MAX_COLUMNS, sheet);
      const value = valueOf(cell, context);
      if (value.text !== '') {
        cells[column] = value;
      }
    }
    for (const [at, { lastRow, value }] of cells.length > 0 ? repeated : []) {
      if (lastRow < number) {
        repeated.delete(at);
      } else if (value) {
        cells[at] ??= value;
      }
    }
    merges
      .get(number)
      ?.forEach(({ column: at, lastRow }) => repeated.set(at, { lastRow, value: cells[at] }));
    if (cells.length > 0) {
      yield { number, cells };
    }
  }
}

function following(previous: number, next: number, limit: number, { name }: Sheet): number {
  if (!(Number.isInteger(next) && next > previous && next <= limit)) {
    throw new InputError(name, undefined, 'the workbook is damaged: its cells are out of order');
  }
  return next;
}

/** By their first row. They follow all rows, so they are searched for without parsing the sheet. */
async function mergesOf(part: StoredFile): Promise<Map<number, Merge[]>> {
  const merges = new Map<number, Merge[]>();
  let tail = '';
  for await (const chunk of part.bytes()) {
    const text = tail + chunk.toString('latin1');
    for (const [, letters, first, last] of text.matchAll(MERGED_RANGE)) {
      addTo(merges, Number(first), { column: columnOf(letters), lastRow: Number(last) });
    }
    tail = text.slice(-50);
  }
  return merges;
}

/** "A7" is in column 0, and "AA7" in column 26. */
function columnOf(address: string): number {
  let column = 0;
  for (let at = 0; address.charCodeAt(at) >= 65; at++) {
    column = 26 * column + address.charCodeAt(at) - 64;
  }
  return column - 1;
}

function columnName(column: number): string {
  const before = column < 26 ? '' : columnName(Math.floor(column / 26) - 1);
  return before + String.fromCharCode(65 + (column % 26));
}
