import assert from 'node:assert/strict';
import { collectCorpus } from '../../../src/evaluate/corpus';
import { alignWithGold } from '../../../src/workspace/tasks/pairing';

function corpusOf(texts) {
  const documents = Object.entries(texts).map(([id, text]) => ({ id, text, mentions: [] }));
  return collectCorpus('corpus', documents);
}

async function pairedIds(gold, system) {
  const warnings = [];
  const origin = { file: 'run', report: ({ message }) => warnings.push(message) };
  const paired = await alignWithGold(await corpusOf(gold), await corpusOf(system), origin);
  return [...paired.documents.keys(), ...warnings];
}

describe('documents without shared ids', () => {
  it('are paired by a text that each side has once, with a warning', async () => {
    assert.deepEqual(
      await pairedIds({ a: 'one', b: 'two', c: 'two' }, { x: 'two', y: 'one', z: 'three' }),
      ['x', 'a', 'z', 'no document has an id of the gold; 1 is paired by equal text'],
    );
  });

  it('are left alone as soon as one id is shared', async () => {
    assert.deepEqual(await pairedIds({ a: 'one', b: 'two' }, { a: 'one', y: 'two' }), ['a', 'y']);
  });
});
