import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { elevant } from '../../../src/formats/elevant';
import { readJsonRecords } from '../../../src/formats/jsonRecords';
import { referent } from '../../../src/formats/referent';
import { detectFormat } from '../../../src/formats/registry';
import { Input } from '../../../src/io/input';
import { collect, listener, readAs, writeAs } from '../../support/core';

async function read(content) {
  const { problems, report } = listener();
  const records = await collect(readJsonRecords(await Input.fromString('f', content, { report })));
  return [
    ...records.map(({ value, lineAt }) => `${lineAt()}: ${JSON.stringify(value)}`),
    ...problems.map(({ severity, line }) => `${severity} ${line}`),
  ];
}

describe('records of JSON', () => {
  const layouts = {
    '{"id":1234567890123456789,"p":0.3000000000000001,"s":"[1234567890123456789]"}': [
      '1: {"id":"1234567890123456789","p":0.3000000000000001,"s":"[1234567890123456789]"}',
      'warning 1',
    ],
    '{"id":9007199254740995.0}': ['1: {"id":"9007199254740995"}', 'warning 1'],
    '{"id":9007199254740991}': ['1: {"id":9007199254740991}'],
    '{"a":1}\n\n{"a":2}': ['1: {"a":1}', '3: {"a":2}'],
    '{"a":"cut\n{"a":2}\n': ['2: {"a":2}', 'error 1'],
    '[\n{"a":1},\n{"a":2}]': ['2: {"a":1}', '3: {"a":2}'],
    '{"a": [\n{"b":1}\n]}': ['1: {"a":[{"b":1}]}'],
    '{"a": [{"b":1}\n,{"b":2}]}': ['1: {"a":[{"b":1},{"b":2}]}'],
    '{"a":NaN,"b":"NaN \\" NaN","c":-Infinity}': [
      '1: {"a":null,"b":"NaN \\" NaN","c":null}',
      'warning 1',
    ],
  };
  for (const [content, expected] of Object.entries(layouts)) {
    it(`are found in ${JSON.stringify(content)}`, async () => {
      assert.deepEqual(await read(content), expected);
    });
  }

  it('are refused with the place of a fault in a list', async () => {
    await assert.rejects(read('[\n{"a":1}\n{"a":2}]'), /f:3: not valid JSON at column 1: comma/);
  });

  it('show their format after a long first text', async () => {
    const line = JSON.stringify({ id: 1, text: 'word '.repeat(50_000), label: [[0, 4, 'T']] });
    const chunks = line.match(/.{1,10000}/g).map((part) => Buffer.from(part));
    const input = await Input.fromStream('f', Readable.from(chunks), listener());
    assert.equal(detectFormat(input.head).name, 'doccano');
  });
});

describe('whole numbers above 2^53', () => {
  // As numbers, both would be 9007199254740996.
  const ids = ['9007199254740995', '9007199254740997'];

  for (const format of [referent, elevant]) {
    it(`keep their digits as ids of documents in ${format.name}`, async () => {
      const content = ids.map((id) => `{"id":${id},"text":"a"}\n`).join('');
      const { documents } = await readAs(format, content);
      assert.deepEqual(
        documents.map(({ id }) => id),
        ids,
      );
    });
  }

  it("keep their digits as ids of ELEVANT's labels", async () => {
    const labels = [
      `{"id":${ids[0]},"span":[0,3],"entity_id":"Q1","children":[${ids[1]}]}`,
      `{"id":${ids[1]},"span":[0,1],"entity_id":"Q2","parent":${ids[0]}}`,
    ];
    const { documents } = await readAs(elevant, `{"id":1,"text":"a b","labels":[${labels}]}`);
    const [outer, inner] = JSON.parse(writeAs(elevant, documents).content).labels;
    assert.deepEqual([outer.id, ...outer.children], ids);
    assert.deepEqual([inner.parent, inner.id], ids);
  });

  it('stay numbers where we wrote them as numbers', async () => {
    const document = { id: 'a', text: 'a', sections: [], mentions: [], metadata: { size: 1e20 } };
    const { documents, problems } = await readAs(referent, writeAs(referent, [document]).content);
    assert.deepEqual([documents[0].metadata, problems], [{ size: 1e20 }, []]);
  });
});
