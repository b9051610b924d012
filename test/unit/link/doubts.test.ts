import assert from 'node:assert/strict';
import { vocabularyOf } from '../../support/core';
import { linkedWith, obo, suggested } from '../../support/suggestions';

const synonym = (text, scope = 'EXACT') => `synonym: "${text}" ${scope} []`;
const many = (count, head, parent) =>
  Array.from({ length: count }, (_, at) => [
    `T:${head}${at}`,
    `sort${at} ${head}`,
    `is_a: ${parent}`,
    synonym(`kind${at} ${head}`),
  ]);

describe('doubts in a large ontology', () => {
  const ontology = obo([
    ['T:cell', 'cell'],
    ['T:neuron', 'neuron', 'is_a: T:cell'],
    ['T:axis', 'second vertebra', synonym('axis', 'RELATED'), synonym('C2'), synonym('SVE')],
    ['T:testis', 'testis', synonym('testes', 'RELATED')],
    ['T:nevus', 'nevus', 'is_a: T:cell'],
    ['T:blue', 'blue nevus', 'is_a: T:nevus'],
    ['T:false', 'false nevus', 'is_a: T:cell'],
    ...many(500, 'cell', 'T:cell'),
    ...many(50, 'neuron', 'T:neuron'),
  ]);
  let linker;
  before(async () => ({ linker } = await vocabularyOf(ontology)));

  for (const [behaviour, text, ...expected] of [
    ['drops the root, but links a group', 'a cell, a neuron', 'neuron=T:neuron'],
    ['leaves a loose synonym open, but not a plural', 'axis, testes', 'axis=?', 'testes=T:testis'],
    ['lets no other label confirm it', 'second vertebra, axis', 'second vertebra=T:axis', 'axis=?'],
    ['leaves open a symbol that does not shorten the name', 'C2, SVE', 'C2=?', 'SVE=T:axis'],
    [
      'leaves open a piece of a longer term',
      'non-nevus, nevus type 2, nevus-like, SVE-XY',
      'nevus=?',
      'nevus=?',
      'nevus=T:nevus',
      'SVE=?',
    ],
  ]) {
    it(behaviour, () => assert.deepEqual(suggested(linker, text), expected));
  }

  it('links a nested head only if the term is a kind of it', async () => {
    assert.deepEqual(
      await linkedWith(ontology, 'blue nevus, false nevus', { matching: { nested: true } }),
      ['blue nevus=T:blue', 'nevus=T:nevus', 'false nevus=T:false', 'nevus=?'],
    );
  });
});

describe('choosing by the hierarchy and priors', () => {
  const ontology = obo([
    ['T:ear', 'ear part'],
    ['T:fly', 'insect part'],
    ['T:1', 'sensor', 'is_a: T:ear', synonym('bristle')],
    ['T:2', 'trichogen', 'is_a: T:fly', synonym('bristle')],
    ['T:3', 'cochlea', 'is_a: T:ear'],
    ['T:4', 'erythrocyte', synonym('corpuscle')],
    ['T:5', 'megalocyte', 'is_a: T:4', synonym('corpuscle')],
  ]);
  const only = (strategy) => ({ linking: { disambiguation: [{ strategy }] } });

  it("takes the candidate that is nearest to the text's other links", async () => {
    assert.deepEqual(await linkedWith(ontology, 'A bristle. A cochlea.', only('hierarchy')), [
      'bristle=T:1',
      'cochlea=T:3',
    ]);
    const even = await linkedWith(
      ontology,
      'A bristle. A cochlea, an insect part.',
      only('hierarchy'),
    );
    assert.equal(even[0], 'bristle=T:2', 'a parent is nearer than a sibling');
    assert.deepEqual(await linkedWith(ontology, 'A bristle.'), ['bristle=?']);
  });

  it('takes the candidate that the others lie under', async () => {
    assert.deepEqual(await linkedWith(ontology, 'A corpuscle.'), ['corpuscle=T:4']);
  });

  it('takes the candidate with two thirds of the priors, if nothing else decides', async () => {
    const table = (prior) => `id\tname\tprior\nA\tSalem\t${prior}\nB\tSalem\t100\n`;
    assert.deepEqual(await linkedWith(table(300), 'In Salem.'), ['Salem=A']);
    assert.deepEqual(await linkedWith(table(150), 'In Salem.'), ['Salem=?']);
  });
});
