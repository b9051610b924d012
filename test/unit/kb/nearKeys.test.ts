import assert from 'node:assert/strict';
import fc from 'fast-check';
import { nearKeys } from '../../../src/kb/nearKeys';
import { packKeys } from '../../../src/kb/sortKeys';
import { editDistance } from '../../../src/text/distance';

describe('near keys', () => {
  it('are those that comparing with every key finds, nearest first', () => {
    const word = fc.string({ unit: fc.constantFrom(...'ab éж𠀀𠀁﨎'), maxLength: 6 });
    const property = fc.property(fc.uniqueArray(word), word, fc.nat(3), (keys, wanted, limit) => {
      const expected = keys
        .sort((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)))
        .map((text, key) => ({ key, distance: editDistance([...text], [...wanted]) }))
        .filter(({ distance }) => distance <= limit)
        .sort((a, b) => a.distance - b.distance);
      assert.deepEqual(nearKeys(packKeys(keys), wanted, limit), expected);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});
