import assert from 'node:assert/strict';
import { elevant, elevantLinked } from '../../../src/formats/elevant';
import { detectFormat } from '../../../src/formats/registry';
import { readAs } from '../../support/core';
import { documentOf, explained } from './causesSupport';

const lines = (...articles) => articles.map((article) => `${JSON.stringify(article)}\n`).join('');
const label = (id, span, entity, more) => ({
  id,
  span,
  entity_id: entity,
  name: 'Unknown',
  type: 'OTHER',
  ...more,
});
const ARTICLE = { id: 0, title: 'T', evaluation_span: [0, 14], text: '😀 Ann Lee, Bo.' };
const LABELS = [
  label(0, [2, 9], 'Q1', { name: 'Ann Lee', type: 'Q215627', children: [1] }),
  label(1, [6, 9], 'Q1', { parent: 0 }),
  label(2, [11, 13], '<NO_MAPPING>', { optional: true, coref: false }),
];
const PREDICTION = {
  span: [6, 9],
  id: 'Q1',
  recognized_by: 'a',
  linked_by: 'b',
  candidates: ['Q1', 'Q2'],
};

describe('the ELEVANT format', () => {
  it('counts code points, and reads an unknown entity as NIL', async () => {
    const content = lines({ ...ARTICLE, labels: LABELS });
    assert.equal(detectFormat(content), elevant);
    const [{ mentions }] = (await readAs(elevant, content)).documents;
    assert.deepEqual(mentions[0].spans, [{ start: 3, end: 10 }]);
    assert.deepEqual(mentions[2].link, { kind: 'nil' });
  });

  for (const [format, records] of [
    [elevant, { labels: LABELS, hyperlinks: [[[2, 5], 'Ann']] }],
    [elevantLinked, { entity_mentions: [PREDICTION] }],
  ]) {
    it(`writes back what it read, as ${format.name}`, async () => {
      const { documents } = await readAs(elevant, lines({ ...ARTICLE, ...records }));
      const written = format.write(documents[0], assert.fail);
      assert.deepEqual(JSON.parse(written), { ...ARTICLE, ...records });
    });
  }

  it("never takes the gold's labels for a system that found nothing in an article", async () => {
    const empty = { ...ARTICLE, labels: LABELS };
    const content = lines(empty, { ...empty, id: 1, entity_mentions: [PREDICTION] });
    const { documents } = await readAs(elevant, content);
    assert.deepEqual(
      documents.map(({ mentions }) => mentions.length),
      [0, 1],
    );
  });

  it('reports a bad line or label, and keeps the rest', async () => {
    const labels = [label(0, [2, 99], 'Q1'), { span: [2, 5] }, LABELS[2]];
    const { documents, problems } = await readAs(elevant, `{\n${lines({ ...ARTICLE, labels })}`);
    assert.equal(documents[0].mentions.length, 1);
    assert.deepEqual(
      problems.map(({ line }) => line),
      [1, 2, 2],
    );
  });
});

describe("ELEVANT's counts", () => {
  const countsOf = async (gold, system, mode = 'IGNORED') => {
    const counts = (await explained(gold, [system])).systems[0].elevant[mode];
    return [counts.truePositives, counts.falsePositives, counts.falseNegatives];
  };

  it('counts a label and its child once, and an optional label never', async () => {
    const [gold] = (await readAs(elevant, lines({ ...ARTICLE, id: 'd', labels: LABELS })))
      .documents;
    assert.deepEqual(await countsOf(gold, '😀 Ann [Lee|Q1], Bo.', 'REQUIRED'), [1, 0, 0]);
    assert.deepEqual(await countsOf(gold, '😀 [Ann Lee|Q1], [Bo|NIL].', 'REQUIRED'), [1, 0, 0]);
    assert.deepEqual(await countsOf(gold, '😀 Ann [Lee|Q2], [Bo|Q3].'), [0, 2, 1]);
  });

  it('scores NIL in REQUIRED mode alone', async () => {
    const sides = ['[A|NIL] [B|NIL] [C|Q1]', '[A|NIL] [B|Q2] [C|NIL]'];
    assert.deepEqual(await countsOf(...sides), [0, 1, 1]);
    assert.deepEqual(await countsOf(...sides, 'REQUIRED'), [1, 2, 2]);
  });

  const having = (source, fields) => {
    const document = documentOf(source);
    Object.assign(document.mentions[0], fields);
    return document;
  };
  const named = (source, name) => having(source, { metadata: { elevant: { name } } });
  const offering = (...ids) => having('[X|B]', { meanings: ids.map((id) => ({ id })) });
  const hyperlinks = [{ start: 0, end: 1, target: 'X' }];
  for (const [category, gold, system] of [
    ['DISAMBIGUATION_DEMONYM_WRONG', named('[Danish|A|LOC]', 'Denmark'), '[Danish|B]'],
    ['DISAMBIGUATION_METONYMY_WRONG', '[Rome|A|ORG] [Rome|B|LOC]', '[Rome|B] [Rome|B]'],
    ['DISAMBIGUATION_PARTIAL_NAME_WRONG', named('[Ann|A]', 'Ann Lee'), '[Ann|B]'],
    ['DISAMBIGUATION_RARE_WRONG', '[X|A] [X|B] [X|B]', '[X|B] [X|B] [X|B]'],
    ['DISAMBIGUATION_CANDIDATES_WRONG', '[X|A]', offering('B', 'C')],
    ['DISAMBIGUATION_MULTI_CANDIDATES_WRONG', '[X|A]', offering('B', 'A')],
    ['HYPERLINK_WRONG', { ...documentOf('[X|A]'), metadata: { elevant: { hyperlinks } } }, 'X'],
    ['COREFERENCE_FALSE_DETECTION', 'It rains', '[It|A] rains'],
    ['COREFERENCE_UNDETECTED', '[the firm|A]', 'the firm'],
    [
      'COREFERENCE_UNDETECTED',
      having('[Boss|A]', { metadata: { elevant: { coref: true } } }),
      'Boss',
    ],
    ['COREFERENCE_REFERENCE_WRONGLY_DISAMBIGUATED', '[Ann|A] [she|A]', '[Ann|B] [she|B]'],
    ['COREFERENCE_WRONG_MENTION_REFERENCED', '[Ann|A] [she|A]', '[Ann|A] [she|B]'],
  ]) {
    it(`finds ${category}`, async () => {
      const { systems } = await explained(gold, [system]);
      assert.equal(systems[0].elevant.IGNORED.categories[category], 1);
      assert.ok(systems[0].cases.some((one) => one.elevant?.includes(category)));
    });
  }
});
