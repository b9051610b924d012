import assert from 'node:assert/strict';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  escapeAttribute,
  escapeText,
  firstElementNames,
  MAX_RECORD_ELEMENTS,
  readXmlRecords,
  withXmlCharacters,
} from '../../../src/io/xml';
import { Input } from '../../../src/io/input';
import { MAX_NESTING } from '../../../src/util/limits';
import { collect, listener, readAs } from '../../support/core';
import { makeFolder } from '../../support/workspace';

async function read(content) {
  const { documents, problems } = await readAs({ read: readXmlRecords }, content);
  return { records: documents, texts: documents.map(({ text }) => text), problems };
}

/** A file that never ends: only a reader that streams comes back from it. */
async function endless(start, piece) {
  async function* bytes() {
    yield Buffer.from(start);
    for (const chunk = Buffer.from(piece); ;) {
      yield await Promise.resolve(chunk);
    }
  }
  return readXmlRecords(await Input.fromStream('input', bytes(), listener()));
}

describe('XML records', () => {
  it('have attributes, children, text and the line where they start', async () => {
    const content = '\n<?xml version="1.0"?><r>\r\n<a\n k="1">x<![CDATA[<y>]]>&#x41;\n<b/></a></r>';
    const b = { name: 'b', attributes: {}, children: [], text: '', line: 5 };
    const { records } = await read(content);
    assert.deepEqual(JSON.parse(JSON.stringify(records)), [
      { name: 'a', attributes: { k: '1' }, children: [b], text: 'x<y>A\n', line: 3 },
    ]);
  });

  it('come before the file ends', async () => {
    const records = await endless('<r>', '<a>x</a>\n'.repeat(1000));
    assert.equal((await records.next()).value.text, 'x');
    await records.return();
  });

  it('load no external entity or DTD', async () => {
    const folder = makeFolder({ 'note.txt': 'outside', 'r.dtd': '<!ENTITY d "outside">' });
    const [note, dtd] = ['note.txt', 'r.dtd'].map((name) => pathToFileURL(path.join(folder, name)));
    const doctype = `<!DOCTYPE r SYSTEM "${dtd}" [<!ENTITY e SYSTEM "${note}">]>`;
    const { texts, problems } = await read(`${doctype}<r>\n<a>&e;</a>\n<a>&d;</a><a>ok</a></r>`);
    assert.deepEqual(texts, ['ok']);
    assert.deepEqual(
      problems.map(({ line }) => line),
      [2, 3],
    );
  });

  it('expand no declared entity', async () => {
    const levels = Array.from({ length: 12 }, (_, n) => {
      return `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`;
    });
    const doctype = `<!DOCTYPE r [<!ENTITY e0 "x">${levels.join('')}]>`;
    const { texts, problems } = await read(`${doctype}<r><a>&e12;</a></r>`);
    assert.deepEqual(texts, []);
    assert.match(problems[0].message, /only the entities .* this <a> is skipped/);
  });

  it('lose only the one with a control character', async () => {
    const { texts, problems } = await read('<r><a>\x01</a><a>&#1;</a><a>ok</a></r>');
    assert.deepEqual(texts, ['ok']);
    assert.equal(problems.length, 2);
  });

  it('are refused with line and cause when the structure is broken', async () => {
    await assert.rejects(read('<r>\n<a><b></a></r>'), /input:2: not valid XML: unexpected close/);
    await assert.rejects(read('<r>\n<a>R & D</a>\n<a>;</a></r>'), /input:2: .*write & as &amp;/);
    await assert.rejects(read('<r>\n<a>\ncut'), /input:2: .*ends within this <a>/);
  });

  it('are refused past the limits @slow', async function () {
    this.timeout(120_000);
    const nested = (depth) => '<a>'.repeat(depth) + '</a>'.repeat(depth);
    assert.equal((await read(nested(MAX_NESTING))).records.length, 1);
    await assert.rejects(read(nested(MAX_NESTING + 1)), /nested more than 100 levels/);
    const elements = `${'<b/>'.repeat(MAX_RECORD_ELEMENTS / 10)}\n`;
    await assert.rejects(collect(await endless('<r><a>', elements)), /1,000,000 elements/);
    const text = `${'x'.repeat(1_000_000)}\n`;
    await assert.rejects(collect(await endless('<r><a>', text)), /input:1: this record is longer/);
  });

  it('keep line breaks and tabs that we escape', async () => {
    const text = 'a\r\nb\rc\td\n<&>"]]>';
    const { records } = await read(
      `<r><a k="${escapeAttribute(text)}">${escapeText(text)}</a></r>`,
    );
    assert.deepEqual([records[0].text, records[0].attributes.k], [text, text]);
  });

  it('get one character for each that XML cannot hold', () => {
    assert.equal(withXmlCharacters('a\0\f\ud800😀\uffff\r'), 'a\ufffd \ufffd😀\ufffd\r');
  });

  it('are told apart by their first elements, after any prolog', () => {
    const head = '<?xml version="1.0"?><!-- <x> --><!DOCTYPE r [<!ELEMENT r ANY>]><r a=">"><s>cu';
    assert.deepEqual(firstElementNames(head), ['r', 's']);
    assert.deepEqual(firstElementNames('Write <r><s> here.'), []);
  });
});
