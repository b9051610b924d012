import assert from 'node:assert/strict';
import { decodeSidecar, decodeSidecarInSteps } from '../../../src/annotations/sidecarFile';
import { atOnce } from '../../../src/util/slices';

const FIELDS = [
  { ids: ['A:1'], author: 'first' },
  { ids: ['A:1'], author: 'first', note: 'a note' },
  { ids: ['A:1'], author: 'second' },
  { ids: ['A:1'], author: 'first', meanings: [{ id: 'A:2', probability: 1 }] },
  { ids: ['A:1'] },
  { nil: true, author: 'first' },
];
const lines = [
  { format: 'referent-annotations', version: 1 },
  ...FIELDS.map((fields, at) => ({
    spans: [[at, at + 1]],
    text: 'x',
    status: 'REVIEWED',
    ...fields,
  })),
];
const bytes = Buffer.from(lines.map((line) => JSON.stringify(line)).join('\n'));

describe('the sidecar of an open text', () => {
  it('reads as any other, with one link for the records that say the same', () => {
    const { records } = atOnce(decodeSidecarInSteps('a', bytes));
    assert.deepEqual(records, decodeSidecar('a', bytes).records);
    assert.equal(records.length, FIELDS.length);
    assert.equal(records[0].mention.link, records[1].mention.link);
  });
});
