// neleval reads our exports, and gives the scores that we give on the files they were made from.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { referent as ownFormat } from '../../src/formats/referent';
import { writeAs } from '../support/core';
import { makeFolder } from '../support/workspace';
import { runPython } from './python';
import { assertSameNumbers, example, printed } from './support';

const WORDS = ['gout', '😀', 'Zürich', '北京', 'e\u0301te\u0301', '𝒳-ray'];

const link = fc.oneof(
  fc.constantFrom('E1', 'E2', 'E3', 'É4', 'E5').map((id) => ({ kind: 'concepts', ids: [id] })),
  fc.constantFrom('NIL1', 'NIL2', 'NIL3').map((cluster) => ({ kind: 'nil', cluster })),
);
const annotation = fc.record({ link, className: fc.constantFrom('PER', 'LOC') });

/** Two words, of which each side may mark some. No two mentions of one side overlap. */
const slot = fc.record({
  words: fc.array(fc.constantFrom(...WORDS), { minLength: 2, maxLength: 2 }),
  gold: annotation,
  other: annotation,
  outcome: fc.constantFrom('same', 'same', 'same', 'other', 'shorter', 'missing', 'extra'),
});
const corpus = fc.array(fc.array(slot, { minLength: 8, maxLength: 25 }), {
  minLength: 3,
  maxLength: 6,
});

function documentOf(slots, id, side) {
  let text = '';
  const mentions = [];
  for (const { words, gold, other, outcome } of slots) {
    const isShorter = side === 'system' && outcome === 'shorter';
    const span = {
      start: text.length,
      end: text.length + (isShorter ? words[0] : words.join(' ')).length,
    };
    if (outcome !== (side === 'gold' ? 'extra' : 'missing')) {
      const said = side === 'system' && outcome === 'other' ? other : gold;
      const status = side === 'gold' ? 'REVIEWED' : 'SELECTED';
      mentions.push({ spans: [span], status, meanings: [], ...said });
    }
    text += `${words.join(' ')}. `;
  }
  return { id, text, sections: [], mentions };
}

function fileOf(documents, side) {
  const written = documents.map((slots, index) => documentOf(slots, `doc ${index}`, side));
  return writeAs(ownFormat, written).content;
}

function assertSameScores(cwd, gold, system, options = []) {
  printed(['convert', gold, '--to', 'neleval', '-o', 'gold.tsv'], cwd);
  printed(['convert', system, '--to', 'neleval', '-o', 'system.tsv'], cwd);
  const neleval = (...args) =>
    runPython('neleval', 'run_neleval.py', [...args, '-g', 'gold.tsv', 'system.tsv'], cwd);
  const measures = JSON.parse(neleval('evaluate', '-m', 'all', '-f', 'json'));
  const outcomes = neleval('analyze', '-s').trim().split('\n');

  const [ours] = JSON.parse(
    printed(['evaluate', gold, system, '-m', 'all', '--json', ...options], cwd),
  ).systems;
  assert.ok(measures.strong_link_match.fscore > 0 && measures.strong_link_match.fscore < 1);
  assertSameNumbers(ours.measures, measures, 'measures');
  for (const [count, label] of outcomes.map((line) => line.split('\t'))) {
    assert.equal(ours.outcomes[label], Number(count), label);
  }
}

describe('neleval', () => {
  for (const system of ['lookup.pubtator', 'context-linker.tsv']) {
    it(`confirms the scores of the example's ${system}`, () => {
      const [gold, run] = ['gold.pubtator', system].map((name) => example(`evaluation/${name}`));
      assertSameScores(makeFolder(), gold, run);
    });
  }

  fc.sample(corpus, { seed: 17, numRuns: 5 }).forEach((documents, index) => {
    it(`confirms the scores of generated corpus ${index + 1}`, () => {
      const files = {
        'a.jsonl': fileOf(documents, 'gold'),
        'b.jsonl': fileOf(documents, 'system'),
      };
      assertSameScores(makeFolder(files), 'a.jsonl', 'b.jsonl');
    });
  });

  it('gives the scores of --literal, where ids, classes and documents differ between the sides', () => {
    const cwd = makeFolder({
      a: 'd\t0\t3\tMESH:D1\t1\tPER\nd\t5\t8\tNew_York\t1\tLOC\nd\t10\t12\tE1\t1\tLOC\n',
      b: 'd\t0\t3\tmesh:D1\t1\tPER\nd\t5\t8\tNew%20York\t1\tLOC\nd\t10\t12\tE1\t1\tloc\ne\t0\t1\tE1\t1\tLOC\n',
    });
    assertSameScores(cwd, 'a', 'b', ['--literal']);
  });
});
