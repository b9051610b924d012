import assert from 'node:assert/strict';
import { doccano } from '../../../src/formats/doccano';
import { detectFormat } from '../../../src/formats/registry';
import { readAs } from '../../support/core';
import { jsonLines, reported, summaries } from '../../support/summaries';

const text = 'Ada saw Rome';
const list = [8, 12, 'LOC'];
const entity = { id: 4, start_offset: 8, end_offset: 12, label: 'LOC' };

describe('doccano', () => {
  it('counts grapheme clusters where only they fit', async () => {
    const record = {
      text: '🇮🇹 Ada saw Rome',
      label: [
        [2, 5, 'PER'],
        [10, 14, 'LOC'],
      ],
    };
    const { documents, problems } = await readAs(doccano, jsonLines(record));
    assert.deepEqual(
      summaries(documents[0]).map((line) => line.split(' ')[0]),
      ['Ada', 'Rome'],
    );
    assert.match(reported(problems), /count grapheme clusters/);
  });

  const variants = {
    'text and label': { id: 7, text, label: [list], Comments: [] },
    'data and label': { id: 7, data: text, label: [list] },
    labels: { labels: [list], meta: {}, text, id: 7 },
    'entities as lists': { doc_id: 7, text, entities: [list] },
    'entities and relations': { id: 7, text, entities: [entity], relations: [] },
    'entities under label': { id: 7, data: text, label: { entities: [entity], relations: [] } },
    'entities beside classes': { id: 7, text, cats: ['trip'], label: ['trip'], entities: [list] },
    'offsets in quotes': { id: 7, text, label: [['8', '12', 'LOC']] },
    annotations: { id: 7, text, annotations: [entity] },
  };
  for (const [name, record] of Object.entries(variants)) {
    it(`detects and reads ${name}, in lines and in a list`, async () => {
      for (const content of [jsonLines(record), JSON.stringify([record], null, 2)]) {
        assert.equal(detectFormat(content), doccano);
        const { documents, problems } = await readAs(doccano, content);
        assert.equal(documents[0].id, '7');
        assert.deepEqual(summaries(documents[0]), ['Rome / LOC / TO_DISAMBIGUATE / doccano user']);
        assert.deepEqual(problems, []);
      }
    });
  }

  it('detects a first document without mentions, and a text that fills the head', () => {
    assert.equal(detectFormat(jsonLines({ id: 1, text, label: [] })), doccano);
    assert.equal(detectFormat(`{"id": 1, "data": "${'long '.repeat(20_000)}`), doccano);
  });

  it('leaves bare texts and classified texts alone', () => {
    assert.equal(doccano.detect(jsonLines({ id: 1, text })), false);
    assert.equal(doccano.detect(jsonLines({ id: 1, text, label: ['trip'] })), false);
  });

  it('survives brackets that never close', () => {
    assert.equal(doccano.detect(`{"text":${'[},'.repeat(20_000)}`), false);
  });

  it('keeps relations, the ids that they name, and comments', async () => {
    const relations = [{ id: 1, from_id: 4, to_id: 4, type: 'same' }];
    const record = { id: 1, text, entities: [entity], relations, Comments: ['Which Rome?'] };
    const [document] = (await readAs(doccano, jsonLines(record))).documents;
    assert.deepEqual(document.metadata, { doccano: { relations, Comments: ['Which Rome?'] } });
    assert.deepEqual(document.mentions[0].metadata, { doccano: { id: 4 } });
  });

  it('counts UTF-16 units, and code points where only they fit', async () => {
    const record = (start) => ({ text: '😀😀 in Rome', label: [[start, start + 4, 'LOC']] });
    const { documents, problems } = await readAs(doccano, jsonLines(record(8), record(6)));
    for (const { mentions } of documents) {
      assert.deepEqual(mentions[0].spans, [{ start: 8, end: 12 }]);
    }
    assert.match(reported(problems), /^warning 2: the offsets count code points.*$/);
  });

  it('keeps each user, and says that labels are numbers', async () => {
    const annotations = [1, 2].map((user) => ({ ...entity, label: 5, user }));
    const { documents, problems } = await readAs(doccano, jsonLines({ id: 1, text, annotations }));
    assert.deepEqual(summaries(documents[0]), [
      'Rome / 5 / TO_DISAMBIGUATE / 1',
      'Rome / 5 / TO_DISAMBIGUATE / 2',
    ]);
    assert.match(reported(problems), /numbers its labels.*\n.*several people/);
  });

  it('skips a bad span or record and no other', async () => {
    const label = [[0, 'x', 'PER'], [8, 40, 'LOC'], list];
    const content = `${jsonLines({ id: 1, text, label }, { id: 2 })}{"id":\n${jsonLines({ id: 3, text })}`;
    const { documents, problems } = await readAs(doccano, content);
    assert.deepEqual(
      documents.map(({ id, mentions }) => [id, mentions.length]),
      [
        ['1', 1],
        ['3', 0],
      ],
    );
    assert.deepEqual(
      problems.map(({ line }) => line),
      [1, 1, 2, 3],
    );
  });
});
