// What ELEVANT demands of a file is taken from its src/elevant/models and evaluation/groundtruth_label.py.
import assert from 'node:assert/strict';
import { elevant, elevantLinked } from '../../../src/formats/elevant';
import { detectFormat } from '../../../src/formats/registry';
import { linkTo } from '../../../src/model/mention';
import { readAs, writeAs } from '../../support/core';
import { jsonLines } from '../../support/summaries';

const BENCHMARK =
  '{"id": 3, "title": "T", "text": "\\ud83d\\ude00 Ann L\\u00e9e", "url": "u", "evaluation_span": [0, 9], "labels": [' +
  '{"id": 0, "span": [6, 9], "entity_id": "Q2", "name": "L", "type": "OTHER", "parent": 1}, ' +
  '{"id": 1, "span": [2, 9], "entity_id": "Q1", "name": "A", "type": "Q5", "children": [0], "by": "x"}]}\n';

const plain = (id, more) => ({ id, text: 'Ann', sections: [], mentions: [], ...more });
const readOne = async (content) => (await readAs(elevant, content)).documents[0];
const written = (document) => JSON.parse(writeAs(elevant, [document]).content);

describe('writing for ELEVANT', () => {
  for (const id of ['night-sky', '007', 'a/b.md', '1e3', '12']) {
    it(`numbers the document ${id}, and finds its id in what ELEVANT saves`, async () => {
      const { id: number, title, text } = written(plain(id));
      assert.ok(Number.isSafeInteger(number));
      assert.equal(written(plain(id, { text: 'Bo' })).id, number);
      const saved = { id: number, title, text, entity_mentions: [] };
      assert.equal((await readOne(jsonLines(saved))).id, id);
    });
  }

  it('keeps an id beside a title of its own', async () => {
    const article = written(plain('a-1', { metadata: { elevant: { title: 'T' } } }));
    assert.deepEqual([typeof article.id, article.title], ['number', 'T']);
    assert.equal((await readOne(jsonLines(article))).id, 'a-1');
  });

  it('gives a benchmark back byte for byte, in any order of its mentions', async () => {
    const document = await readOne(BENCHMARK);
    document.mentions.reverse();
    assert.deepEqual(writeAs(elevant, [document]), { content: BENCHMARK, losses: [] });
  });

  it("keeps the labels in a system's file, which ELEVANT scores it against", async () => {
    const prediction = { span: [2, 5], id: 'Q1', recognized_by: 'a', linked_by: 'b' };
    const more = { referenced_span: [0, 1], candidates: ['<NIL>', 'Q1'], contained: true };
    const article = { ...JSON.parse(BENCHMARK), entity_mentions: [{ ...prediction, ...more }] };
    const { content } = writeAs(elevantLinked, [await readOne(jsonLines(article))]);
    assert.deepEqual(JSON.parse(content), article);
  });

  it('names no label that was removed, and uses no id twice', async () => {
    const document = await readOne(BENCHMARK);
    const [, outer] = document.mentions;
    const { labels } = written({ ...document, mentions: [outer, outer] });
    assert.deepEqual(
      labels.map(({ id, children }) => [id, children]),
      [
        [1, undefined],
        [2, undefined],
      ],
    );
  });

  it("does not give a corrected link the old entity's name", async () => {
    const document = await readOne(BENCHMARK);
    document.mentions[0].link = linkTo('Q3');
    assert.deepEqual(
      written(document).labels.map(({ name }) => name),
      ['Unknown', 'A'],
    );
  });

  it('lets ELEVANT judge all of a text that has grown', async () => {
    const document = await readOne(BENCHMARK);
    assert.deepEqual(written({ ...document, text: `${document.text}!` }).evaluation_span, [0, 10]);
  });
});

describe("ELEVANT's files", () => {
  it('may be one list', async () => {
    const content = JSON.stringify([JSON.parse(BENCHMARK)], null, 2);
    assert.equal(detectFormat(content), elevant);
    assert.equal((await readOne(content)).mentions.length, 2);
  });

  it('are told from other corpora with ids and titles', () => {
    const article = { id: 1, title: 'T', text: 'Ann' };
    assert.equal(detectFormat(jsonLines(article) + BENCHMARK), elevant);
    assert.equal(detectFormat(`{"id": 1, "title": "T", "text": "${'long '.repeat(99)}`), elevant);
    for (const other of [
      { id: 1, title: 'T', abstract: 'Ann' },
      { ...article, labels: [[0, 3, 'PER']] },
      { ...article, entities: [{ start_offset: 0, end_offset: 3, entity_id: 'Q1' }] },
    ]) {
      assert.equal(elevant.detect(jsonLines(other)), false);
    }
  });

  it("may have a prediction's link under the key of a label", async () => {
    const article = { id: 1, text: 'Ann', entity_mentions: [{ span: [0, 3], entity_id: 'Q1' }] };
    assert.deepEqual((await readOne(jsonLines(article))).mentions[0].link, linkTo('Q1'));
  });
});
