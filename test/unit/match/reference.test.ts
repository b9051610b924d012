// Holds the matchers to slow ones that try every run of words against every label. Those know how
// words fold and where sentences end only from the tables here.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { KnowledgeBase } from '../../../src/kb/knowledgeBase';
import { SenseTable } from '../../../src/kb/senseTable';
import { TextReader } from '../../../src/kb/stored';
import { WordLists } from '../../../src/kb/wordLists';
import { buildAutomaton } from '../../../src/match/automaton';
import { Matcher } from '../../../src/match/matcher';
import { keyOf } from '../../../src/text/words';
import { vocabularyOfLabels } from '../../support/core';

const FOLDED = {
  s: 's',
  S: 's',
  ß: 'ss',
  i: 'i',
  İ: 'i',
  ï: 'i',
  'i\u0308': 'i',
  ﬁ: 'fi',
  '𐐀': '𐐨',
  '𐐨': '𐐨',
};
const JOINING = [' ', ' ', ' ', '-', ', ', '\n', '\r\n', '\u00a0', '’', '😀'];
const ENDING = ['! ', '?” ', '\n\n', '\r\n \r\n', '。', '). '];

const EVERYDAY_WORDS = /^is( is)*$/;

const word = fc.array(fc.constantFrom(...Object.keys(FOLDED)), { minLength: 1, maxLength: 3 });
const labels = fc.array(fc.array(word, { minLength: 1, maxLength: 3 }), { minLength: 3 });
const gap = fc.constantFrom(...JOINING, ...JOINING, ...ENDING);
const tokens = fc.array(fc.record({ word, gap }), { minLength: 3, maxLength: 12 });

const fold = (words) =>
  words.map((letters) => letters.map((one) => FOLDED[one]).join('')).join(' ');
const write = (run) => run.map(({ word, gap }) => word.join('') + gap).join('');
const inLowerCase = ({ word, gap }) => ({
  word: word.map((one) => (/\p{Lu}/u.test(one) ? FOLDED[one] : one)),
  gap,
});
const inTextOrder = (found) => found.toSorted((a, b) => a.start - b.start || b.end - a.end);
const apart = (a, b) => a.end <= b.start || b.end <= a.start;

function levenshtein(a, b) {
  const table = [];
  for (let i = 0; i <= a.length; i++) {
    table.push([i]);
    for (let j = 1; j <= b.length; j++) {
      const changed = i === 0 ? j : table[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]);
      table[i][j] = i === 0 ? j : Math.min(changed, table[i - 1][j] + 1, table[i][j - 1] + 1);
    }
  }
  return table[a.length][b.length];
}

/** Every run of words within a sentence, with its nearest labels. */
function allRuns(labels, tokens) {
  const runs = [];
  for (let first = 0; first < tokens.length; first++) {
    for (let last = first; last < tokens.length; last++) {
      const words = [...fold(tokens.slice(first, last + 1).map(({ word }) => word))];
      const limit = EVERYDAY_WORDS.test(words.join('')) ? 0 : words.length;
      const distances = labels.map((label) => {
        const letters = [...fold(label)];
        const distance = levenshtein(words, letters);
        return 3 * distance <= Math.min(limit, letters.length) ? distance : Infinity;
      });
      const distance = Math.min(...distances);
      runs.push({
        start: write(tokens.slice(0, first)).length,
        end: write(tokens.slice(0, last + 1)).length - tokens[last].gap.length,
        distance,
        concepts: [...labels.keys()].filter((index) => distances[index] === distance),
      });
      if (ENDING.includes(tokens[last].gap)) {
        break;
      }
    }
  }
  return inTextOrder(runs);
}

function slowMatches(labels, tokens, { nested = false, fuzzy = 0 }) {
  const runs = allRuns(labels, tokens);
  const kept = [];
  for (let distance = 0; distance <= fuzzy; distance++) {
    for (const run of runs.filter((run) => run.distance === distance)) {
      if ((nested && distance === 0) || kept.every((other) => apart(run, other))) {
        kept.push(run);
      }
    }
  }
  return inTextOrder(kept);
}

let compiled;

/** Without curation, which would add variants and drop short labels. */
function fastMatches(labels, tokens, settings) {
  const table = new SenseTable();
  labels.forEach((label, concept) => {
    const text = label.map((letters) => letters.join('')).join(' ');
    const sense = { concept, text, confidence: 'PROBABLE', idSet: 0 };
    table.add(table.addKey(keyOf(text)), sense);
  });
  const index = table.finish().labels;
  const matcher = new Matcher(
    new KnowledgeBase({ ...compiled, labels: index }),
    buildAutomaton(new WordLists(new TextReader(index.keys))),
    settings,
  );
  const text = write(tokens);
  return matcher.match(text, { start: 0, end: text.length }).map(({ senses, ...match }) => {
    return { ...match, concepts: senses.map(({ concept }) => concept).sort((a, b) => a - b) };
  });
}

describe('the matchers, against slow ones', () => {
  before(async () => ({ compiled } = (await vocabularyOfLabels(['melanoma'])).knowledgeBase));

  for (const fuzzy of [0, 1, 2, 3]) {
    for (const nested of [false, true]) {
      it(`agree to distance ${fuzzy}, ${nested ? 'nested' : 'longest'}`, () => {
        let telling = 0;
        const property = fc.property(labels, tokens, fc.nat(9), (random, anyCase, at) => {
          // Capitals make symbols, which are never taken for misspellings.
          const tokens = fuzzy === 0 ? anyCase : anyCase.map(inLowerCase);
          // Random labels of several words are seldom in the text, so one is taken from it.
          const taken = tokens
            .slice(at % tokens.length)
            .slice(0, 2)
            .map(({ word }) => word);
          const labels = [...random, ...(at % 2 ? [taken] : [])];
          const expected = slowMatches(labels, tokens, { nested, fuzzy });
          assert.deepEqual(fastMatches(labels, tokens, { nested, fuzzy }), expected);
          telling += expected.filter(({ distance }) => distance === fuzzy).length;
        });
        fc.assert(property, { seed: 1, numRuns: 1000 });
        assert.ok(telling > 10, `only ${telling} matches at this distance`);
      });
    }
  }
});
