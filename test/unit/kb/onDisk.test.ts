// A large knowledge base goes through scratch files. Lower limits send a small one the same way.
import assert from 'node:assert/strict';
import { MEMORY_LIMITS } from '../../../src/io/spool';
import { isPacked, keyAt, keyCount } from '../../../src/kb/packed';
import { searchConcepts } from '../../../src/kb/search';
import { seededRandom } from '../../../src/util/random';
import { vocabularyOf } from '../../support/core';

const WORDS = 'acute renal kidney tumour cell failure type II IL-6 of a Sjögren’s 肺 gout'.split(
  ' ',
);
const random = seededRandom(1);
const below = (count) => Math.floor(random() * count);
const phrase = () =>
  Array.from({ length: 1 + below(5) }, () => WORDS[below(WORDS.length)]).join(' ');
const rows = Array.from(
  { length: 400 },
  () => `D${below(150)}\t${phrase()}\t${phrase()}\tD${below(9)}`,
);
const text = Array.from({ length: 60 }, phrase).join('. ').replaceAll('failure', 'falure');
const queries = Array.from({ length: 40 }, () => phrase().slice(below(3), 4 + below(20)));

async function observe() {
  const content = ['id\tname\tsynonyms\tparents', ...rows].join('\n');
  const vocabulary = await vocabularyOf(content, { matching: { fuzzy: 1 } });
  const { knowledgeBase, linker } = vocabulary;
  const { keys } = knowledgeBase.compiled.labels;
  const senses = Array.from({ length: keyCount(keys) }, (_, key) => {
    return [keyAt(keys, key), knowledgeBase.sensesOf(key)];
  });
  return {
    areKeysInMemory: isPacked(keys),
    senses,
    concepts: Array.from(knowledgeBase.compiled.byName, knowledgeBase.conceptAt),
    mentions: linker.suggest({ text, sections: [] }),
    hits: queries.map((query) =>
      searchConcepts(vocabulary, query, 20).filter(({ kind }) => kind !== 'fuzzy'),
    ),
    misspelt: searchConcepts(vocabulary, 'kidnee', 1).map(({ label }) => label),
  };
}

describe('a few of very many concepts', () => {
  it('are sorted by name as all of them are', async () => {
    const names = ['Éa', 'eb', 'EA', ...Array.from({ length: 21_000 }, () => '?'), 'ea'];
    const { knowledgeBase } = await vocabularyOf(
      names.map((name, n) => `D${n}||${name}`).join('\n'),
    );
    const few = [names.length - 1, 2, 1, 0];
    const all = knowledgeBase.sortedByName([...names.keys()]);
    assert.deepEqual(
      knowledgeBase.sortedByName(few),
      all.filter((index) => few.includes(index)),
    );
  });
});

describe('a knowledge base that does not fit into memory', () => {
  const usual = { ...MEMORY_LIMITS };
  afterEach(() => Object.assign(MEMORY_LIMITS, usual));

  it('has the same concepts, senses, mentions and search results as one that does', async () => {
    const inMemory = await observe();
    assert.ok(inMemory.areKeysInMemory && inMemory.mentions.length > 30);
    assert.deepEqual(inMemory.misspelt, ['kidney']);
    Object.assign(MEMORY_LIMITS, { seldomRead: 100, oftenRead: 500 });
    assert.deepEqual(await observe(), { ...inMemory, areKeysInMemory: false });
  });
});
