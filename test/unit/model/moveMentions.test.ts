import assert from 'node:assert/strict';
import { moveMentions } from '../../../src/model/moveMentions';
import { mark, marked } from '../../support/core';

describe('moving mentions to another version of their text', () => {
  const cases = [
    ['A [gout] and [pox].', 'Now: A [gout] and [pox].'],
    ['A [gout] and [pox].', 'A [gout] and a mild [pox].'],
    ['A [gout] and [pox].', 'A goat and [pox].'],
    ['A [gout] and [pox].', 'A gouty and [pox].'],
    ['A [gout] and [pox].', 'A and [pox].'],
    ['One [gout].\r\nTwo [gout].\r\nThree [gout].', 'One [gout].\nTwo [gout].\nThree [gout].'],
    [
      'First the [gout] came, then the [pox] came.',
      '😀 First the [gout] came, and then the [pox] went.',
    ],
  ];
  for (const [before, after] of cases) {
    it(`gives ${JSON.stringify(after)}`, () => {
      const { text, spans } = marked(before);
      const mentions = spans.map((span) => ({
        spans: [span],
        status: 'SELECTED' as const,
        meanings: [],
      }));
      const moved = moveMentions(mentions, text, marked(after).text);
      assert.equal(
        mark(
          marked(after).text,
          moved.flatMap((one) => one.spans),
        ),
        after,
      );
    });
  }
});
