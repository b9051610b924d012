import assert from 'node:assert/strict';
import { join } from 'node:path';
import {
  editReviews,
  readCorrections,
  readReviews,
  withdrawCorrections,
} from '../../../src/workspace/corpus/goldFiles';
import { jsonLines } from '../../support/summaries';
import { makeFolder } from '../../support/workspace';

const OWN_KEYS = { checked: { on: '2024-01-31' }, note: null, author: null };
const GOUT = { spans: [[0, 4]], text: 'Gout' };

function goldWith(kind, ...records) {
  const content = jsonLines({ format: `referent-${kind}`, version: 1 }, ...records);
  return join(makeFolder({ [`gold.${kind}.jsonl`]: content }), 'gold');
}

describe("a line beside the gold, with a null or a key of the user's own", () => {
  it('is a review that can be withdrawn', async () => {
    const review = { error: 'e', class: 'AN', name: 'Same Type', ...OWN_KEYS };
    const gold = goldWith('reviews', review);
    const read = () => readReviews(gold, ({ message }) => assert.fail(message));
    assert.deepEqual(await read(), [review]);
    await editReviews(gold, { removed: await read() });
    assert.deepEqual(await read(), []);
  });

  it('is a correction that can be withdrawn', async () => {
    const edit = { action: 'edit', document: '1', remove: GOUT, ...OWN_KEYS };
    const sameIds = { action: 'sameIds', ids: ['D1', 'D2'], ...OWN_KEYS };
    const gold = goldWith('corrections', edit, sameIds);
    assert.deepEqual(await readCorrections(gold), [edit, sameIds]);
    await withdrawCorrections(gold, [{ correction: edit, earlier: 0 }]);
    assert.deepEqual(await readCorrections(gold), [sameIds]);
  });

  it('is no correction if that key holds a mention, as it would be made by half', async () => {
    const edit = { action: 'edit', document: '1', remove: GOUT, added: { ...GOUT, ids: ['D7'] } };
    assert.deepEqual(await readCorrections(goldWith('corrections', edit)), []);
  });
});
