// KAZU's data classes load our exports, and what KAZU saves again has every decision in it.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { kazu } from '../../src/formats/kazu';
import { writeAs } from '../support/core';
import { makeFolder } from '../support/workspace';
import { anyDocument, comparable } from '../unit/formats/kazuAndSemText';
import { runPython } from './python';
import { documentsIn, example, printed } from './support';

async function assertSurvives(exported) {
  const folder = makeFolder({ 'ours.json': exported });
  const [ours, theirs] = ['ours.json', 'theirs.json'].map((name) => path.join(folder, name));
  writeFileSync(theirs, runPython('kazu', 'through_kazu.py', [ours]));
  const before = comparable(await documentsIn(ours), 'kazu');
  assert.ok(before.every(({ mentions }) => mentions.length > 0));
  assert.deepEqual(comparable(await documentsIn(theirs), 'kazu'), before);
}

describe('KAZU', () => {
  for (const input of ['evaluation/gold.pubtator', 'annotators/annotator-a']) {
    it(`loads and saves the example's ${input}`, () =>
      assertSurvives(printed(['convert', example(input), '--to', 'kazu'])));
  }

  it('loads and saves generated documents with gaps, composites and candidates', () => {
    const documents = fc.sample(anyDocument, { seed: 17, numRuns: 200 });
    const distinct = documents.map((each, at) => ({ ...each, id: each.id + at }));
    return assertSurvives(writeAs(kazu, distinct).content);
  });
});
