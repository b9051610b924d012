// We read the workbooks that openpyxl and XlsxWriter save, which are also those of pandas.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { Input } from '../../src/io/input';
import { readRows } from '../../src/io/table';
import { collect, listener } from '../support/core';
import { makeFolder } from '../support/workspace';
import { runPython } from './python';

const piece = fc.constantFrom(
  'gout',
  ' ',
  '"',
  ',',
  '\t',
  '\n',
  '<&>',
  'é',
  '痛風',
  '𝛼',
  '007',
  '#',
);
const text = fc.array(piece, { maxLength: 6 }).map((pieces) => `a${pieces.join('')}`);
const number = fc.oneof(
  fc.integer(),
  fc.integer().map((whole) => whole / 100),
);
const row = fc.tuple(text, fc.oneof(text, number, fc.constant(null)), number, text);

async function cellsIn(file) {
  const rows = await collect(readRows(await Input.fromFile(file, listener()), '\t'));
  return rows.map(({ cells }) => cells);
}

describe('openpyxl and XlsxWriter', () => {
  it('save workbooks whose cells we read as they were given', async () => {
    const rows = fc.sample(row, { seed: 19, numRuns: 1200 });
    const folder = makeFolder({ 'rows.json': JSON.stringify(rows) });
    runPython('workbooks', 'write_workbooks.py', [], folder);
    const expected = rows.map((cells) => cells.map((cell) => String(cell ?? '').trim()));
    const books = readdirSync(folder).filter((name) => name.endsWith('.xlsx'));
    assert.equal(books.length, 4);
    for (const book of books) {
      assert.deepEqual(await cellsIn(path.join(folder, book)), expected, book);
    }
  });
});
