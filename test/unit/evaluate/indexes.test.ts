// Compares each optimised data structure with an obviously correct slow version.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { align } from '../../../src/evaluate/align';
import { prepareMentions } from '../../../src/evaluate/prepare';
import { buildPhraseTrie, prefixMatches } from '../../../src/evaluate/causes/phraseTrie';
import { Tally } from '../../../src/evaluate/causes/tally';
import { collectCorpus } from '../../../src/evaluate/corpus';
import { Keys } from '../../../src/evaluate/measures/keys';
import { overlapSearch } from '../../../src/evaluate/overlapSearch';
import { compareSpans, overlaps, type Span } from '../../../src/text/span';

const settings = { seed: 1, numRuns: 200 };
const letter = fc.constantFrom('a', 'b', 'c');

describe('keys of rows', () => {
  const tables = fc.array(fc.tuple(letter, letter, letter));
  const keysOf = (table) =>
    [0, 1, 2]
      .map((column) => Keys.from(table, (cells) => cells[column]))
      .reduce((a, b) => a.and(b));

  it('are equal just where all columns are, and are numbered without gaps', () => {
    const holds = (table) => {
      const keys = keysOf(table);
      const tuples = table.map(String);
      const numbers = table.map((_, row) => keys.of(row));
      assert.deepEqual(
        numbers.map((key) => numbers.indexOf(key)),
        tuples.map((tuple) => tuples.indexOf(tuple)),
      );
      assert.equal(keys.count, new Set(tuples).size);
      assert.ok(numbers.every((key) => key < keys.count));
    };
    fc.assert(fc.property(tables, holds), settings);
  });

  it('find duplicates and matches, independently of earlier calls', () => {
    const holds = (table) => {
      const keys = keysOf(table);
      const [even, odd] = [0, 1].map((rest) => [...table.keys()].filter((row) => row % 2 === rest));
      const placeIn = (rows) => (row) =>
        rows.findIndex((other) => String(table[other]) === String(table[row]));
      for (const [own, others] of [
        [even, odd],
        [odd, even],
      ]) {
        const places = own.map(placeIn(others));
        const firsts = own.filter((row, place) => placeIn(own)(row) === place);
        assert.deepEqual(keys.distinct(own), firsts);
        assert.deepEqual(keys.placesAmong(own, others), places);
        assert.equal(keys.countAmong(own, others), places.filter((place) => place >= 0).length);
      }
    };
    fc.assert(fc.property(tables, holds), settings);
  });
});

describe('the search for overlaps', () => {
  it('finds what looking at every span finds', () => {
    const span = fc
      .tuple(fc.nat(20), fc.nat(12))
      .map(([start, more]) => ({ start, end: start + more + 1 }));
    const holds = (spans, wanted) => {
      spans.sort(compareSpans);
      const expected = spans.filter((other) => overlaps(other, wanted));
      assert.deepEqual(overlapSearch(spans, (one: Span) => [one])(wanted), expected);
    };
    fc.assert(fc.property(fc.array(span), span, holds), settings);
  });
});

describe('alignment', () => {
  // Several have the same start and end, and differ in their gaps alone.
  const written = fc.constantFrom('0-9', '0-2,7-9', '0-3,7-9', '0-2,4-5,7-9', '0-2', '4-9');
  const side = fc.array(fc.tuple(letter, written, letter));
  const corpusOf = (mentions) =>
    collectCorpus(
      'side',
      mentions.map(([id, spanList, className]) => {
        const spans = spanList.split(',').map((span) => {
          const [start, end] = span.split('-').map(Number);
          return { start, end };
        });
        return {
          id,
          sections: [],
          mentions: [{ spans, className, status: 'SELECTED', meanings: [] }],
        };
      }),
    );

  it('gives each span of either side one pair, with the sides that have it', async () => {
    const holds = async (gold, system) => {
      const pairs = align(prepareMentions(await corpusOf(gold), await corpusOf(system), {}));
      const [inGold, inSystem] = [gold, system].map((own) =>
        own.map(([id, spans]) => `${spans} ${id}`),
      );
      const expected = [...new Set([...inGold, ...inSystem])].map((key) => [
        inGold.find((other) => other === key),
        inSystem.find((other) => other === key),
      ]);
      const found = pairs.map((pair) => [pair.gold?.spanKey, pair.system?.spanKey]);
      assert.deepEqual(found.sort(), expected.sort());
    };
    await fc.assert(fc.asyncProperty(side, side, holds), settings);
  });
});

describe('a tally', () => {
  it('counts and ranks as a list does, also when asked between additions', () => {
    const holds = (additions) => {
      const tally = new Tally();
      additions.forEach(([key, value], index) => {
        tally.add(key, value);
        const values = additions.slice(0, index + 1).filter(([other]) => other === key);
        const count = (one) => values.filter(([, other]) => other === one).length;
        const ranked = ['a', 'b', 'c'].filter(count).sort((a, b) => count(b) - count(a));
        assert.deepEqual(tally.ranked(key), ranked);
        assert.deepEqual([tally.total(key), tally.count(key, 'a')], [values.length, count('a')]);
      });
    };
    fc.assert(fc.property(fc.array(fc.tuple(letter, letter)), holds), settings);
  });
});

describe('prefixes of phrases', () => {
  const phrase = (maxLength) => fc.array(letter, { maxLength }).map((words) => words.join(' '));

  it('are found anywhere in a text, longest first', () => {
    const holds = (phrases, text) => {
      const expected = [];
      for (let start = 0; start < text.length; start += 2) {
        for (let end = text.length; end > start; end -= 2) {
          if (phrases.some((one) => one.startsWith(text.slice(start, end)))) {
            expected.push({ start, end });
          }
        }
      }
      assert.deepEqual(prefixMatches(text.toUpperCase(), buildPhraseTrie(phrases)), expected);
    };
    fc.assert(fc.property(fc.array(phrase(4)), phrase(10), holds), settings);
  });
});
