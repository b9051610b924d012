import assert from 'node:assert/strict';
import { autoSelect, rankCandidates } from '../../../src/model/candidates';

const meanings = (...scores) =>
  scores.map((probability, index) => ({ id: 'abcd'[index], probability }));

describe("SemText's rules for candidates", () => {
  it('turns scores into probabilities, best first', () => {
    assert.deepEqual(rankCandidates(meanings(1, 3)), [
      { id: 'b', probability: 0.75 },
      { id: 'a', probability: 0.25 },
    ]);
  });

  it('keeps the first of two with one id, and does not add their scores', () => {
    assert.deepEqual(rankCandidates([...meanings(1, 1), ...meanings(8)]), meanings(0.5, 0.5));
  });

  it('makes zeros even, and takes NaN for zero', () => {
    assert.deepEqual(rankCandidates(meanings(0, NaN)), meanings(0.5, 0.5));
  });

  it('selects a lone candidate, or one above 1.5 / n, but never one of a tie or without an id', () => {
    assert.equal(autoSelect(meanings(0.1)).id, 'a');
    assert.equal(autoSelect(meanings(0.76, 0.24)).id, 'a');
    assert.equal(autoSelect(meanings(0.75, 0.25)), undefined);
    assert.equal(autoSelect(meanings(0.4, 0.4, 0.1, 0.1)), undefined);
    assert.equal(autoSelect([{ id: '', probability: 1 }]), undefined);
  });
});
