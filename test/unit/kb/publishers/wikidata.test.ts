import assert from 'node:assert/strict';
import { lines, inBranches, loadRelease } from '../../../support/releases';

const texts = (values) =>
  Object.fromEntries(
    Object.entries(values).map(([language, value]) => [language, { language, value }]),
  );
const statement = (id, rank = 'normal') => ({
  mainsnak: { snaktype: 'value', datavalue: { type: 'wikibase-entityid', value: { id } } },
  rank,
});
const ENTITIES = [
  {
    type: 'item',
    id: 'Q991',
    labels: texts({ de: 'Orwanen', fr: 'Orvane', en: 'Orvane' }),
    descriptions: texts({ de: 'Hafenstadt', en: 'port town' }),
    aliases: { en: [{ language: 'en', value: 'Port Orvane' }] },
    claims: {
      P31: [
        statement('Q992'),
        statement('Q993', 'deprecated'),
        { mainsnak: { snaktype: 'novalue' } },
      ],
    },
    sitelinks: { enwiki: { title: 'Orvane' }, dewiki: { title: 'Orwanen' } },
  },
  {
    type: 'item',
    id: 'Q992',
    labels: texts({ fi: 'satama', mul: 'Haven' }),
    aliases: [],
    claims: [],
    sitelinks: [],
  },
  {
    type: 'item',
    id: 'Q994',
    labels: texts({ en: 'Orvane' }),
    claims: { P31: [statement('Q4167410')] },
  },
  { type: 'property', id: 'P991', labels: texts({ en: 'harbour of' }) },
];
const JSON_LINES = ENTITIES.map((entity) => JSON.stringify(entity));
const TERMS = ['Q991: Orvane / Orwanen / Port Orvane', 'Q992: Haven / satama'];

describe('Wikidata', () => {
  const response = { entities: Object.fromEntries(ENTITIES.map((entity) => [entity.id, entity])) };
  for (const [form, kb] of Object.entries({
    'JSON lines': lines(...JSON_LINES),
    'the dump': `[\n${JSON_LINES.join(',\n')}\n]\n`,
    'the start of the dump': `[\n${JSON_LINES.join(',\n')},\n`,
    'an indented array': JSON.stringify(ENTITIES, null, 2),
    "the API's answer": JSON.stringify(response),
  })) {
    it(`reads ${form}`, async () => {
      const { terms, get, messages } = await loadRelease({ kb }, 'kb');
      const { definition, parents, prior } = get('http://www.wikidata.org/entity/Q991');
      assert.deepEqual(
        [terms, definition, parents, prior, messages],
        [TERMS, 'port town', ['Q992'], 2, []],
      );
    });
  }

  it('reads simplified entities, and skips a broken line', async () => {
    const simple = {
      id: 'Q991',
      labels: { en: 'Orvane' },
      aliases: { en: ['Urvana'] },
      claims: { P279: ['Q991'] },
    };
    const kb = lines(JSON.stringify(simple), '{"id": "Q2", "labels": {"en": 3}}', '{"id"');
    const { terms, messages } = await loadRelease({ kb }, 'kb');
    assert.deepEqual(terms, ['Q991: Orvane / Urvana']);
    assert.match(messages.join('\n'), /^kb:2: "labels.en" must be.*\nkb:3: not valid JSON/);
  });

  it('filters by language, class and sitelinks', async () => {
    const termsOf = async (filter) =>
      (await loadRelease({ kb: lines(...JSON_LINES) }, { path: 'kb', ...filter })).terms;
    assert.deepEqual(await termsOf({ languages: ['de'] }), ['Q991: Orwanen', 'Q992: Haven']);
    assert.deepEqual(await termsOf({ types: ['Q992'] }), [TERMS[0]]);
    assert.deepEqual(await termsOf({ minPrior: 1 }), [TERMS[0]]);
  });

  it('has branches by class, even if the file lacks that class', async () => {
    const kb = lines(JSON_LINES[0], '{"id": "Q995", "labels": {"en": "Telmar"}}');
    assert.deepEqual(
      await inBranches({ kb }, 'kb', 'Orvane, Telmar', { only: ['Q992'] }, { except: ['Q992'] }),
      ['Orvane=Q991', 'Telmar=Q995'],
    );
  });
});
