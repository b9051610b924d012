import assert from 'node:assert/strict';
import fc from 'fast-check';
import { findKey, keyAt, keyReader, keysStartingWith, packTexts } from '../../../src/kb/packed';
import { packKeys } from '../../../src/kb/sortKeys';
import { orderOfTexts } from '../../../src/kb/sortTexts';
import { indexWordLists } from '../../../src/kb/wordLists';

const word = fc.string({ unit: fc.constantFrom(...'\0aab é𠀀﨎'), maxLength: 5 });
/** Long enough for the radix sort to make several passes. */
const manyWords = fc.array(word, { maxLength: 600, size: 'max' });
const byCodePoint = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));
const check = (property) => fc.assert(property, { seed: 1, numRuns: 100 });

describe('packed texts', () => {
  it('are ordered as a stable comparison sort orders them', () => {
    check(
      fc.property(manyWords, (texts) => {
        const expected = [...texts.keys()].sort((a, b) => byCodePoint(texts[a], texts[b]));
        assert.deepEqual([...orderOfTexts(packTexts(texts.length, (at) => texts[at]))], expected);
      }),
    );
  });

  it('are found whole and by prefix, as in a list', () => {
    check(
      fc.property(manyWords, word, (texts, wanted) => {
        const distinct = [...new Set(texts)];
        const keys = packKeys(distinct);
        const sorted = distinct.toSorted(byCodePoint);
        assert.equal(findKey(keys, wanted) ?? -1, sorted.indexOf(wanted));
        const { from, to } = keysStartingWith(keys, wanted);
        assert.deepEqual(
          Array.from({ length: to - from }, (_, offset) => keyAt(keys, from + offset)),
          sorted.filter((text) => text.startsWith(wanted)),
        );
      }),
    );
  });
});

describe('lists of words', () => {
  it('give for each word the lists that hold it', () => {
    const { words, postingStarts, postings } = indexWordLists([['b', 'a'], [], ['c', 'b']]);
    const invertLists = (text) => {
      const index = findKey(words, text);
      return [...postings.subarray(postingStarts[index], postingStarts[index + 1])];
    };
    assert.deepEqual(['a', 'b', 'c'].map(invertLists), [[0], [0, 2], [2]]);
  });
});

describe('reading all keys', () => {
  it('gives each as it was, also after one with several bytes a character', () => {
    const keys = ['', 'a b', 'aé', 'b', 'ÿ', '肺', '😀'];
    const keyText = keyReader(packKeys(keys));
    assert.deepEqual(
      keys.map((_, index) => keyText(index)),
      keys,
    );
  });
});
