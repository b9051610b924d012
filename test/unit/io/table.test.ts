import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Input } from '../../../src/io/input';
import { readRows } from '../../../src/io/table';
import { collect, listener, vocabularyOf } from '../../support/core';
import { readFiles } from '../../support/corpus';

async function rowsOf(content, separator = '\t') {
  const { problems, report } = listener();
  const rows = await collect(readRows(await Input.fromString('t', content, { report }), separator));
  assert.deepEqual(problems, []);
  return rows.map(({ cells }) => cells);
}

describe('a quote in a table', () => {
  const plain = {
    'opens on one line and closes on another':
      'id\tname\nD1\t"Lead gout\nD2\tasthma\nD3\tover 2"\n',
    'is never closed': 'id\tname\nD1\t"Lead gout\nD2\tasthma\n',
    'opens twice': 'id\tname\nD1\t"Lead gout\nD2\t"asthma\n',
    'closes in the next cell': 'id\tname\tsize\nD1\t"Lead gout\t2"\n',
    'stands in rows that lack their last cells': 'id\tname\tmore\nD1\t"gout\nD2\tover 2"\n',
  };
  for (const [name, content] of Object.entries(plain)) {
    it(`is a character between tabs where it ${name}`, async () => {
      const lines = content.trimEnd().split('\n');
      assert.deepEqual(
        await rowsOf(content),
        lines.map((line) => line.split('\t')),
      );
    });
  }

  it('joins no concepts of a vocabulary, and no mentions', async () => {
    const { knowledgeBase } = await vocabularyOf(Object.values(plain)[0]);
    assert.equal(knowledgeBase.get('D2').name, 'asthma');
    const run =
      'doc\tstart\tend\tmention\tkb_id\n1\t0\t5\t"Gout\tD1\n1\t6\t9\tFlu\tD2\n1\t10\t15\tAcne"\tD3\n';
    assert.deepEqual((await readFiles({ run })).mentions, [
      '1: 0-5 / D1 / SELECTED',
      '1: 6-9 / D2 / SELECTED',
      '1: 10-15 / D3 / SELECTED',
    ]);
  });

  it('joins no rows between commas that start alike, but lines of prose', async () => {
    assert.equal((await rowsOf('id,name\nD1,"gout\nD2,flu\nD3,over 2"\n', ',')).length, 4);
    const [, row] = await rowsOf('id,text\nD1,"Gout\nis old, they say"\n', ',');
    assert.deepEqual(row, ['D1', 'Gout\nis old, they say']);
  });

  it('may follow a backslash, as R writes it', async () => {
    assert.deepEqual(await rowsOf('"a"\t"say \\"gout\\"\nagain"\n'), [['a', 'say "gout"\nagain']]);
  });

  it('encloses any cell that a CSV writer would put in quotes', async () => {
    const cell = fc.string({ unit: fc.constantFrom('x', ' ', '"', ',', '\n'), maxLength: 8 });
    const rows = fc.array(fc.tuple(cell, cell), { minLength: 1, maxLength: 4 });
    const readsBack = async (cells, separator) => {
      const all = cells.map((row, index) => [`D${index}`, ...row]);
      const write = (each) => (/[",\n]/.test(each) ? `"${each.replaceAll('"', '""')}"` : each);
      const content = all.map((row) => `${row.map(write).join(separator)}\n`).join('');
      const trimmed = all.map((row) => row.map((each) => each.trim()));
      assert.deepEqual(await rowsOf(content, separator), trimmed);
    };
    const property = fc.asyncProperty(rows, fc.constantFrom(',', '\t'), readsBack);
    await fc.assert(property, { seed: 7, numRuns: 300 });
  });
});
