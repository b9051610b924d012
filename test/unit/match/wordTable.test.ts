import assert from 'node:assert/strict';
import fc from 'fast-check';
import { WordBatch } from '../../../src/match/wordBatch';
import { WordTable } from '../../../src/match/wordTable';
import { wordsOf } from '../../../src/text/words';

/** What a table that remembers each folded word itself gives for the words of a text. */
function lookUp(table, text, hashOf = (hash) => hash) {
  const batch = new WordBatch(text.length + 1);
  batch.read(text, 0, text.length);
  return Array.from({ length: batch.count }, (_, word) =>
    table.at(text, batch.startOf(word), batch.endOf(word), hashOf(batch.hashOf(word))),
  );
}

const foldedWordsOf = (text) => wordsOf(text).map(({ folded }) => folded);

describe('a table of words', () => {
  it('tells words apart even if all have one hash', () => {
    const table = new WordTable((folded) => folded);
    const piece = fc.constantFrom(...'aAbéE ß-𝛼肺', 'e\u0301', 'x'.repeat(17));
    const property = fc.property(fc.array(piece), (pieces) => {
      const text = pieces.join('');
      assert.deepEqual(
        lookUp(table, text, () => 7),
        foldedWordsOf(text),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('works a word out once, however it is capitalised', () => {
    const asked = [];
    lookUp(new WordTable((folded) => asked.push(folded)), 'gout Gout flu GOUT flu');
    assert.deepEqual(asked, ['gout', 'flu']);
  });

  for (const [limit, length] of [
    ['words', 1],
    ['letters', 30],
  ]) {
    it(`stays right when it has no room for more ${limit}`, () => {
      const words = Array.from({ length: 70_000 }, (_, n) => n.toString(36).padStart(length, 'x'));
      const text = [...words, ...words.slice(0, 100)].join(' ');
      assert.deepEqual(lookUp(new WordTable((folded) => folded), text), text.split(' '));
    });
  }
});
