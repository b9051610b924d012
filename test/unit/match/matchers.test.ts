import assert from 'node:assert/strict';
import { Pattern, patternFault } from '../../../src/match/patterns';
import { InputError } from '../../../src/util/problems';
import { mark, marked, vocabularyOfLabels } from '../../support/core';

async function suggest(labels, matching, text, markup) {
  const { linker } = await vocabularyOfLabels(labels, { matching });
  return linker.suggest({ text, sections: [], markup });
}

async function check(labels, matching, expected) {
  const { text } = marked(expected);
  const mentions = await suggest(labels, matching, text);
  assert.equal(
    mark(
      text,
      mentions.flatMap(({ spans }) => spans),
    ),
    expected,
  );
}

describe('the fuzzy matcher', () => {
  const CASES = {
    'a wrong, a missing and an extra letter': [['melanoma'], '[melenoma] [melnoma] [mellanoma]'],
    'no end within a word': [['granite'], 'granitexx xxgranite'],
    'a lost space': [['lung cancer'], '[lungcancer]'],
    'one edit for a letter of any script': [['меланома'], '[меланама]'],
    'no everyday word or symbol as a misspelling': [['hive'], 'have HIVA [hiwe]'],
    'no misspelt symbol': [['BRCA1'], 'BRCA2 brca1'],
    'no sentence end': [['lung cancer'], 'lung. Cancar'],
    'only what exact matches left': [['breast cancer', 'cancer'], 'brest [cancer]'],
  };
  for (const [name, [labels, expected]] of Object.entries(CASES)) {
    it(`handles ${name}`, () => check(labels, { fuzzy: 1 }, expected));
  }

  it('records how far the words are from the label', async () => {
    const [{ provenance, metadata }] = await suggest(['melanoma'], { fuzzy: 2 }, 'milenoma');
    assert.equal(provenance.matcher, 'fuzzy');
    assert.match(provenance.reason, /2 edits/);
    assert.deepEqual(metadata, { referent: { distance: 2 } });
  });

  it('does not take the concepts of two labels for equivalent', async () => {
    const [mention] = await suggest(['ileitis', 'ilaitis'], { fuzzy: 1 }, 'iloitis');
    assert.equal(mention.status, 'TO_DISAMBIGUATE');
  });
});

describe('patterns', () => {
  const CASES = {
    'whole words in any script': ['rs\\d+', '[rs1] [rs22], xrs3 érs4 rs5é 在[rs6]中'],
    'the alternative that ends a word': ['ab|abc', '[abc] [ab]'],
    'neighbours without a space': ['東京', '在[東京][東京]'],
    'no empty match': ['x*', 'a , b [xx] 😀 [x]'],
    'no sentence end or blank line': ['stage\\W+\\d', 'stage. 1 stage\n\n2 [stage\n3]'],
    'flags and quoting': ['(?i)\\Qp.v600e', '[p.V600E]'],
    'a pattern that would backtrack for ever': ['(a+)+b', `${'a'.repeat(5000)} [aab]`],
    'the longer of a label and a pattern': ['melanoma \\d', '[melanoma 2] [melanoma]'],
  };
  for (const [name, [regex, expected]] of Object.entries(CASES)) {
    it(`handle ${name}`, () => check(['melanoma'], { patterns: [{ regex }] }, expected));
  }

  const LONG_SENTENCES = {
    'matches at any distance': ['rs\\d+', `${'[rs12] a b '.repeat(600)}${'é '.repeat(3000)}[rs3]`],
    'a very long match': ['[ACGT]+', `x [${'GATTACA'.repeat(2000)}] ${'A'.repeat(5000)}x [CAT]`],
    'anchors at its ends alone': ['^a|b$', `[a] ${'a b '.repeat(2000)}[b]`],
    'a part that is near': ['a( b)*( z)?', `${'c '.repeat(990)}[a${' b'.repeat(450)} z] c c`],
    'no look far ahead, which would take quadratic time': ['a(.*z)?', `[a] ${'b '.repeat(2000)}z`],
  };
  for (const [name, [regex, expected]] of Object.entries(LONG_SENTENCES)) {
    it(`handle, in a long sentence, ${name}`, () => {
      const { text, spans } = marked(expected);
      assert.deepEqual(new Pattern({ regex }).find(text), spans);
    });
  }

  it('give their id and class', async () => {
    const patterns = [
      { regex: 'rs\\d+', class: 'Variant' },
      { regex: 'MM\\d', id: 'C1' },
    ];
    const mentions = await suggest(['melanoma'], { patterns }, 'rs12 MM1');
    assert.deepEqual(
      mentions.map(({ className, status, link }) => [className, status, link?.ids]),
      [
        ['Variant', 'TO_DISAMBIGUATE', undefined],
        [undefined, 'SELECTED', ['C1']],
      ],
    );
  });

  it('are refused by name when they are not valid', async () => {
    assert.match(patternFault('a)(b'), /\/a\)\(b\/ is not valid/);
    assert.match(patternFault('a(?=b)'), /lookaround/);
    await assert.rejects(suggest(['melanoma'], { patterns: [{ regex: '[a' }] }, ''), InputError);
  });
});

describe('Markdown', () => {
  // Each "Melanoma" is prose, and no "melanoma" is.
  const CASES = {
    'fenced code': '```melanoma\nmelanoma\n```\nMelanoma\n~~~\nmelanoma',
    'indented code, but not a list': '    melanoma\n\n- item\n\n    Melanoma',
    'inline code': '`melanoma` ``a ` melanoma`` \\`Melanoma',
    'link targets': '[Melanoma](a/(b)/melanoma "melanoma") ![Melanoma](melanoma.png)',
    references: '[Melanoma][melanoma]\n\n[melanoma]: /melanoma "melanoma"',
    addresses: '<https://a.org/melanoma> www.a.org/melanoma ftp://a/melanoma Melanoma',
    'HTML tags': 'a <b id="melanoma">Melanoma</b> <!-- melanoma -->',
    'HTML blocks': '<div id="melanoma">\nMelanoma <code>melanoma</code> Melanoma</div>',
    'front matter': '---\ntitle: melanoma\n---\nMelanoma\n\n---\nMelanoma\n---',
    'the end of a heading': '# Melanoma of lung\ncancer\n\nlung\n===\ncancer',
  };
  for (const [name, source] of Object.entries(CASES)) {
    it(`handles ${name}`, async () => {
      for (const text of [source, source.replaceAll('\n', '\r\n')]) {
        const mentions = await suggest(['melanoma', 'lung cancer'], {}, text, 'markdown');
        assert.deepEqual(
          mentions.map(({ spans }) => spans[0].start),
          Array.from(text.matchAll(/Melanoma/g), ({ index }) => index),
        );
      }
    });
  }
});
