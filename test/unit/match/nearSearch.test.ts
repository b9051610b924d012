import assert from 'node:assert/strict';
import fc from 'fast-check';
import { codePointsOf } from '../../../src/kb/nearKeys';
import { keyAt } from '../../../src/kb/packed';
import { packKeys } from '../../../src/kb/sortKeys';
import { NearSearch } from '../../../src/match/nearSearch';
import { editDistance } from '../../../src/text/distance';

// "a" and "á" share a bit of the trie's filter, and the rest take one to four bytes.
const word = fc.string({ unit: fc.constantFrom(...'abcá肺𐐨'), minLength: 1, maxLength: 6 });
const keyLists = fc.uniqueArray(word, { maxLength: 60, size: 'max' });

describe('the search for near keys', () => {
  for (const [name, memoryLimit] of [
    ['with the frontiers of earlier searches', undefined],
    ['when it often runs out of memory', 2000],
  ]) {
    it(`agrees with the distance to each key, ${name}`, () => {
      const limits = fc.integer({ min: 1, max: 3 });
      const property = fc.property(keyLists, fc.array(word), limits, (list, texts, limit) => {
        const keys = packKeys(list);
        const search = new NearSearch(keys, limit, memoryLimit);
        for (const text of [...texts, ...texts]) {
          const expected = list
            .map((_, key) => ({ key, distance: editDistance([...keyAt(keys, key)], [...text]) }))
            .filter(({ distance }) => distance <= limit);
          const frontier = search.stepThrough(search.begin(), codePointsOf(text));
          assert.deepEqual(search.nearKeysOf(frontier), expected);
        }
      });
      fc.assert(property, { seed: 1, numRuns: 200 });
    });
  }
});
