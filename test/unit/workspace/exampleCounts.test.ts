import assert from 'node:assert/strict';
import fc from 'fast-check';
import { linkTo, STATUSES } from '../../../src/model/mention';
import {
  addCounts,
  countExamples,
  differenceOf,
  exampleLister,
} from '../../../src/workspace/learning/exampleCounts';
import { examplesOfText } from '../../../src/workspace/learning/learningExamples';

const TEXT = 'gout flu';

const mentions = fc.array(
  fc.record({
    spans: fc.constantFrom([{ start: 0, end: 4 }], [{ start: 5, end: 8 }]),
    status: fc.constantFrom(...STATUSES),
    link: fc.constantFrom(undefined, linkTo('D1'), linkTo('D1', 'D2'), { kind: 'nil' }),
    className: fc.constantFrom(undefined, 'Disease'),
  }),
  { maxLength: 30, size: 'max' },
);

function countsOf(stored, isGold, classesAlone = false) {
  const quoted = stored.map(({ spans: [{ start, end }], ...data }) => ({
    words: TEXT.slice(start, end),
    data,
  }));
  return countExamples(quoted, isGold, classesAlone);
}

describe('the counts of training examples', () => {
  it('give the editor the examples that a job reads from the files', () => {
    const sorted = (examples) => examples.map((example) => JSON.stringify(example)).sort();
    const property = fc.property(mentions, fc.boolean(), fc.nat(1), (stored, isGold, concepts) => {
      const knowledgeBase = { summary: { concepts }, find: () => undefined, get: () => undefined };
      const linker = { resources: { knowledgeBase } };
      const read = examplesOfText({ text: TEXT, mentions: stored }, isGold, linker);
      const counts = countsOf(stored, isGold, concepts === 0);
      assert.deepEqual(sorted(exampleLister({})(counts)), sorted(read));
    });
    fc.assert(property, { seed: 1 });
  });

  it('can be rebuilt from earlier counts and the difference', () => {
    const property = fc.property(mentions, mentions, (earlier, later) => {
      const [counts, after] = [countsOf(earlier, false), countsOf(later, false)];
      addCounts(counts, differenceOf(after, counts));
      assert.deepEqual(counts, after);
      assert.equal(differenceOf(after, counts).size, 0);
    });
    fc.assert(property, { seed: 1 });
  });
});
