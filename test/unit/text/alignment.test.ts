import assert from 'node:assert/strict';
import { TextAlignment } from '../../../src/text/alignment';
import { mark, marked } from '../../support/core';

describe('words in another version of their text', () => {
  const versions = [
    ['tokenised', '[IL - 2] ( [gout] ) .', '[IL-2] ([gout]).'],
    ['with accents split off', `A [Me\u0301nie\u0300re] [😀] case`, 'A [Ménière] [😀] case'],
    [
      'with a part added',
      'No gout. Then [gout] came to the town.',
      'HEAD\nNo gout. Never! Then [gout] came to the town.',
    ],
    ['with another dash', 'He has [IL–2 gout] now', 'He has [IL-2 gout] now'],
    [
      'with other words',
      'Old [gout] and [type 1 diabetes] are rare',
      'Old [gout] and type 2 diabetes are rare',
    ],
    ['with its end cut off', 'Old [gout] is rare. So is [gout].', 'Old [gout] is rare.'],
    ['of one word, again and again', 'ha ha [ha] ha ha ha ha', 'ha  ha  [ha] ha ha ha ha'],
  ];
  for (const [name, source, expected] of versions) {
    it(`are found in one ${name}`, () => {
      const [from, to] = [marked(source), marked(expected)];
      const alignment = new TextAlignment(from.text, to.text);
      const spans = from.spans.flatMap((span) => alignment.map(span) ?? []);
      assert.equal(mark(to.text, spans), expected);
    });
  }
});
