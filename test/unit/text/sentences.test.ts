import assert from 'node:assert/strict';
import { sentencesOf } from '../../../src/text/sentences';
import { marked } from '../../support/core';

describe('sentences', () => {
  for (const expected of [
    ' [One.] [“Two?”] [(Three.)] [Four] ',
    '[Dr. Lee saw E. coli at 1.5\nmg.] [p53 rose]\n\n[- one]\n[- two]',
    '[肺癌。][「東京」です。]',
    ' ... ',
  ]) {
    it(`are cut as in ${JSON.stringify(expected)}`, () => {
      const { text, spans } = marked(expected);
      assert.deepEqual(sentencesOf(text, { start: 0, end: text.length }), spans);
    });
  }
});
