import assert from 'node:assert/strict';
import * as v from 'valibot';
import { mentionJsonEntries, quotingMentionJson } from '../../../src/formats/mentionJson';
import { checkShape, parseJson } from '../../../src/io/json';
import { MAX_NESTING, TOO_DEEP_MESSAGE } from '../../../src/util/limits';

describe('the shortcuts in reading JSON', () => {
  it('give what the schema of a mention gives, whatever one field holds', () => {
    const schema = v.strictObject({ ...mentionJsonEntries, text: v.optional(v.string()) });
    const usual = { spans: [[0, 3]], status: 'SELECTED', ids: ['D1'] };
    const pairs = ['0,1', '1,1', '2,1', '-1,1', '0.5,1', '0,1e20', '0', '0,1,2', '"0",1'];
    const spans = pairs.map((pair) => JSON.parse(`[[${pair}]]`));
    const plain = [undefined, null, true, false, 0.5, NaN, '', 'a', 'REVIEWED'];
    const values = [...plain, [], [''], ['a'], [1], {}, { a: 1 }, ...spans];
    for (const key of [...Object.keys(schema.entries), 'other']) {
      for (const value of values) {
        const mention = { ...usual, [key]: value };
        assert.deepEqual(checkShape(quotingMentionJson, mention), checkShape(schema, mention));
      }
    }
  });

  it('refuse nesting just past the limit, also in a broken text', () => {
    const nested = (depth: number) => `${'{"a":'.repeat(depth - 1)}[1]${'}'.repeat(depth - 1)}`;
    assert.equal(parseJson(nested(MAX_NESTING)).fault, undefined);
    assert.equal(parseJson(nested(MAX_NESTING + 1)).fault, TOO_DEEP_MESSAGE);
    assert.equal(parseJson('['.repeat(MAX_NESTING + 1)).fault, TOO_DEEP_MESSAGE);
  });
});
