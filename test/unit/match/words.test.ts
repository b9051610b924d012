// Holds the two fast ways of reading words to a slow one that asks about every character.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { PIECE_UNITS, WordBatch } from '../../../src/match/wordBatch';
import { foldCharacter, Kind, kindOf } from '../../../src/text/characters';
import { hashUnits } from '../../../src/util/hash';
import { keyOf, wordsOf } from '../../../src/text/words';

const CHARACTERS = [...'aAb1  -.\n+éßяЯ’肺パリเมา𐐀😀', '\u0308', '\u00ad', '\u0001', '\ud801'];
const textOf = (characters) => fc.string({ unit: fc.constantFrom(...characters), maxLength: 24 });
const texts = textOf(CHARACTERS);
const SEEDED = { seed: 1, numRuns: 2000 };

function continues(wordKind, kind) {
  if (wordKind === Kind.leading && kind === Kind.single) {
    return true;
  }
  return kind === Kind.mark || (kind === wordKind && kind !== Kind.single);
}

function slowWords(text) {
  const words = [];
  let wordKind = Kind.separator;
  let end = 0;
  for (const character of text) {
    const kind = kindOf(character);
    const start = end;
    end += character.length;
    if (wordKind !== Kind.separator && continues(wordKind, kind)) {
      Object.assign(words.at(-1), { end, folded: words.at(-1).folded + foldCharacter(character) });
    } else if (kind !== Kind.separator && kind !== Kind.mark) {
      words.push({ start, end, folded: foldCharacter(character) });
    }
    wordKind = kind === Kind.mark ? wordKind : kind;
  }
  return words;
}

function readBatch(text, capacity) {
  const batch = new WordBatch(capacity);
  batch.read(text, 0, text.length);
  return Array.from({ length: batch.count }, (_, word) => ({
    start: batch.startOf(word),
    end: batch.endOf(word),
    hash: batch.hashOf(word),
  }));
}

describe('reading words', () => {
  it('agrees with the slow way, one by one', () => {
    const property = fc.property(texts, (text) => assert.deepEqual(wordsOf(text), slowWords(text)));
    fc.assert(property, SEEDED);
  });

  it('agrees with it in batches, where a word has the hash of its folded form', () => {
    const property = fc.property(texts, fc.integer({ min: 1, max: 8 }), (text, capacity) => {
      const expected = slowWords(text).map(({ start, end, folded }) => {
        return { start, end, hash: readBatch(folded, 1)[0].hash };
      });
      assert.deepEqual(readBatch(text, capacity), expected.slice(0, capacity));
    });
    fc.assert(property, SEEDED);
  });

  it('reads the same words wherever a copied piece ends, and a word longer than a piece', () => {
    const lengths = fc.integer({ min: PIECE_UNITS - 24, max: PIECE_UNITS + 1 });
    const property = fc.property(texts, fc.constantFrom(' ', 'a'), lengths, (end, fill, length) => {
      const text = fill.repeat(length) + end;
      const expected = wordsOf(text).map(({ start, end, folded }) => {
        return { start, end, hash: hashUnits(folded) };
      });
      assert.deepEqual(readBatch(text, 32), expected);
    });
    fc.assert(property, { ...SEEDED, numRuns: 500 });
  });

  it('takes all words of a text into a batch that starts too small', () => {
    const property = fc.property(texts, (text) => {
      const batch = new WordBatch(1);
      batch.readAll(text);
      assert.deepEqual(
        Array.from({ length: batch.count }, (_, word) => batch.endOf(word)),
        slowWords(text).map(({ end }) => end),
      );
    });
    fc.assert(property, SEEDED);
  });

  it('makes the key of ASCII from the same words', () => {
    const property = fc.property(textOf([...'aB1  -,_']), (text) => {
      const words = slowWords(text).map(({ folded }) => folded);
      assert.equal(keyOf(text), words.join(' '));
    });
    fc.assert(property, SEEDED);
  });
});
