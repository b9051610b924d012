import assert from 'node:assert/strict';
import { Anchors } from '../../../src/text/anchor';
import { mark, marked } from '../../support/core';

/** The edited text, with the first mention of `source` marked where it is found again. */
function foundAfter(source, old, replacement) {
  const { text, spans } = marked(source);
  const edited = text.replace(old, replacement);
  const [placement] = new Anchors(edited).place([new Anchors(text).create([spans[0]])]);
  return mark(edited, placement?.spans ?? []);
}

describe('an anchor after an external edit', () => {
  const SOURCES = [
    '[Breast cancer] is the commonest tumour of women. Its causes are not yet clear.',
    '[Breast cancer] is a disease of the old.',
    'Its causes are many in [breast cancer]',
    'We saw [gout] in one of the two men. We saw gout in none of the ten women.',
    'In the first family [gout] was seen at an early age. In the last family gout was seen late in life.',
  ];
  for (const source of SOURCES) {
    it(`stays on its words, whichever other word changes in: ${source}`, () => {
      for (const { 0: word, index } of source.matchAll(/\[.*?\]|\w+/g)) {
        for (const replacement of word.startsWith('[') ? [] : ['x', 'most extraordinarily']) {
          const expected = source.slice(0, index) + replacement + source.slice(index + word.length);
          const edited = marked(expected).text;
          assert.equal(foundAfter(source, /^.*$/, edited), expected);
        }
      }
    });
  }

  it('does not move to a similar passage when its own words are replaced', () => {
    const source =
      'The first patient was then treated for [gout] with rest, water and a strict diet.\n' +
      'The other patient was then treated for gout with rest, water and a lot of pills.';
    assert.doesNotMatch(foundAfter(source, 'gout', 'flu'), /\[/);
  });

  it('does not move to one of several similar lines when its own is deleted', () => {
    const lines = ['[gout]', 'gout', 'gout'].map(
      (words, number) =>
        `Case ${number}: ${words} was seen, and was treated with rest and water.\n`,
    );
    assert.doesNotMatch(foundAfter(lines.join(''), /^.*\n/, ''), /\[/);
  });
});
