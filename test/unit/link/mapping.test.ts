import assert from 'node:assert/strict';
import { findKey } from '../../../src/kb/packed';
import { disambiguate } from '../../../src/link/steps/disambiguation';
import { map } from '../../../src/link/steps/mapping';
import { keyOf } from '../../../src/text/words';
import { vocabularyOfLabels } from '../../support/core';

/** Maps words whose hits are these labels with these scores. The concepts are C1, C2 and so on. */
async function mapped(words, scores, { given = false, draft = {}, source = {}, ...more } = {}) {
  const { linker, knowledgeBase } = await vocabularyOfLabels(Object.keys(scores), { source });
  const hits = Object.entries(scores).map(([label, score]) => {
    const senses = knowledgeBase.sensesOf(
      findKey(knowledgeBase.compiled.labels.keys, keyOf(label)),
    );
    return { sense: senses.find(({ text }) => text === label), score };
  });
  const spans = [{ start: 0, end: words.length }];
  const drafts = [{ spans, words, hits, status: 'TO_DISAMBIGUATE', meanings: [], ...draft }];
  const work = { text: words, regions: spans, drafts, hasGivenSpans: given };
  map(work, { ...linker.resources, ...more });
  disambiguate(work, { ...linker.resources, ...more });
  return drafts[0];
}

const outcome = ({ link, provenance }) => link && `${link.ids} ${provenance.strategy}`;
const gene = { source: { class: 'gene' } };

describe('mapping', () => {
  const cases = [
    ['type II diabetes', { 'type 2 diabetes': 0.5 }, 'C1 default-label'],
    ['MAP-K8', { MAPK9: 0.9, MAPK8: 0.5 }, 'C2 symbol-match'],
    ['TESTIN gene', { TESTIN: 0.6, TEST: 0.5 }, 'C1 whole-token', gene],
    ['TESTIN gene', { TESTIN: 0.6 }, undefined],
    ['ABCDE', { abcdef: 0.95, ABCDEG: 0.85 }, 'C2 strong-match'],
    ['renal failures acute', { 'acute renal failure': 0.85 }, 'C1 confirmed-match'],
    ['renal failures acute', { 'acute renal failure': 0.79 }, undefined],
    ['kidney stone', { nephrolithiasis: 0.9 }, undefined],
    ['ataxia form 2', { 'ataxia forms 3': 0.95 }, undefined],
    ['ataxia, form II', { 'ataxia forms 2': 0.85 }, 'C1 confirmed-match'],
    ['niemann disease type A', { 'niemann disease type C': 0.95 }, undefined],
    ['insulin receptor', { insulin: 0.9 }, undefined, gene],
  ];
  for (const [words, scores, expected, options] of cases) {
    it(`gives ${expected ?? 'nothing'} for ${words} and ${JSON.stringify(scores)}`, async () => {
      assert.equal(outcome(await mapped(words, scores, options)), expected);
    });
  }

  const rivals = { 'renal failure, acute': 0.9, 'renal failure, acuter': 0.89, 'renal fail': 0.85 };

  it('leaves equally good accepted hits open', async () => {
    const { link, meanings } = await mapped('acute renal failure', rivals);
    assert.deepEqual([link, meanings.map(({ id }) => id)], [undefined, ['C1', 'C2']]);
  });

  it('offers hits that no strategy accepts, with other numbers last', async () => {
    const { link, meanings } = await mapped('ataxia 2', { 'ataxia 3': 0.7, 'apraxia 2': 0.5 });
    assert.deepEqual([link, meanings.map(({ id }) => id)], [undefined, ['C2', 'C1']]);
  });

  it('guesses for a given span, and keeps its class', async () => {
    const options = { given: true, draft: { className: 'Own' }, source: { class: 'Disease' } };
    const guess = await mapped('ataxia', { apraxia: 0.4 }, options);
    assert.deepEqual([outcome(guess), guess.className], ['C1 guess', 'Own']);
    assert.equal(outcome(await mapped('acute renal failure', rivals, options)), 'C1 guess');
  });

  it("takes the concept's class, and never selects a tentative draft", async () => {
    const hits = { 'acute renal failure': 0.9 };
    const source = { class: 'Disease' };
    assert.equal((await mapped('renal failure acute', hits, { source })).className, 'Disease');
    const tentative = await mapped('renal failure acute', hits, { draft: { isTentative: true } });
    assert.equal(tentative.link, undefined);
  });

  it('follows the settings', async () => {
    const settings = { mapping: { nonSymbolic: [{ strategy: 'strong-match', threshold: 0.4 }] } };
    assert.equal(
      outcome(await mapped('ataxia', { apraxia: 0.4 }, { settings })),
      'C1 strong-match',
    );
  });
});
