import assert from 'node:assert/strict';
import fc from 'fast-check';
import { findKey, keyAt, keysStartingWith } from '../../../src/kb/packed';
import { packKeys } from '../../../src/kb/sortKeys';
import { visitSorted } from '../../../src/kb/sortTexts';
import { TextList, TextSet } from '../../../src/kb/textList';
import { WordLists } from '../../../src/kb/wordLists';
import { wordsOf } from '../../../src/text/words';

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
        const order = [];
        visitSorted(TextList.of(texts), (index) => order.push(index));
        assert.deepEqual(order, expected);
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

describe('a set of texts', () => {
  it('numbers them as a Set orders them, also once they are on disk', () => {
    check(
      fc.property(manyWords, fc.constantFrom(16, Infinity), (texts, memoryLimit) => {
        const set = new TextSet(memoryLimit);
        const distinct = [...new Set(texts)];
        assert.deepEqual(
          texts.map((text) => set.add(text)),
          texts.map((text) => distinct.indexOf(text)),
        );
        assert.equal(set.find('other'), undefined);
        set.intoList().discard();
      }),
    );
  });
});

describe('lists of words', () => {
  it('have the words that the tokeniser finds', () => {
    const text = fc.string({ unit: fc.constantFrom(...'aab  1-É肺'), maxLength: 9 });
    check(
      fc.property(fc.array(text), (texts) => {
        const lists = new WordLists(TextList.of(texts));
        const found = [];
        lists.forEach((_, words, from, to) => {
          found.push(Array.from(words.subarray(from, to), (word) => lists.words.textAt(word)));
        });
        const expected = texts.map((each) => wordsOf(each).map(({ folded }) => folded));
        assert.deepEqual(found, expected);
      }),
    );
  });
});
