import assert from 'node:assert/strict';
import { parsePrior } from '../../../src/kb/priors';
import { searchConcepts } from '../../../src/kb/search';
import { interpretWords } from '../../../src/link/candidates';
import { vocabularyOf } from '../../support/core';

const table = (...rows) => `id,name,synonyms,population\n${rows.join('\n')}\n`;

async function linked(content, words = 'Telmar') {
  const { meanings, link, provenance } = interpretWords(
    (await vocabularyOf(content)).knowledgeBase,
    words,
  );
  return [meanings.map(({ id }) => id).join(' '), link?.ids[0], provenance.strategy];
}

describe('priors', () => {
  it('select a candidate with nine times the prior of the next', async () => {
    const towns = table('G1,Telmar,,1000', 'G2,Telmar,,9100', 'G3,Telmar,,');
    assert.deepEqual(await linked(towns), ['G2 G1 G3', 'G2', 'prior']);
  });

  it('only order candidates that are closer, however many small ones there are', async () => {
    const small = [3, 4, 5, 6, 7].map((number) => `G${number},Telmar,,0`);
    const towns = table('G1,Telmar,,1000', 'G2,Telmar,,8900', ...small);
    assert.deepEqual(await linked(towns), ['G2 G1 G3 G4 G5 G6 G7', undefined, undefined]);
  });

  it("put a city's other name before a hamlet's name, but not a slightly larger town's", async () => {
    const against = (size) => linked(table('G1,Telmar,,100', `G2,Orvane,Telmar,${size}`));
    assert.deepEqual(await against(1_000_000), ['G2 G1', 'G2', 'prior']);
    assert.deepEqual(await against(150), ['G1 G2', 'G1', 'closest-label']);
  });

  it('may be shares', async () => {
    assert.deepEqual(await linked(table('G1,Telmar,,0.001', 'G2,Telmar,,0.05')), [
      'G2 G1',
      'G2',
      'prior',
    ]);
  });

  it('order the hits of a search', async () => {
    const towns = table('G1,Telmar,,10', 'G2,Telmar,,9000', 'G3,Telm,,5', 'G4,Telmarsund,,800000');
    const vocabulary = await vocabularyOf(towns);
    const found = (text) => searchConcepts(vocabulary, text, 9).map(({ concept }) => concept.id);
    assert.deepEqual(found('Telmar').slice(0, 3), ['G2', 'G1', 'G4']);
  });

  it('are not read from a column of words, and a faulty one is reported', async () => {
    const words = await vocabularyOf('id,name,frequency\nD1,gout,daily\n');
    assert.deepEqual([words.knowledgeBase.get('D1').prior, words.problems], [undefined, []]);
    const { problems } = await vocabularyOf(
      table('G1,Telmar,,1', 'G2,Orvane,,2', 'G3,Kestrin,,-4'),
    );
    assert.match(`${problems[0].line} ${problems[0].message}`, /^4 the prior "-4" is no number/);
  });

  it('are read as spreadsheets write numbers', () => {
    const cells = [
      '1200',
      '1,200',
      '1.200',
      '1 200',
      '1200.0',
      '1.2e3',
      '1,234,567',
      '0.125',
      '0,125',
    ];
    assert.deepEqual(cells.map(parsePrior), [...Array(6).fill(1200), 1234567, 0.125, 0.125]);
  });
});
