import assert from 'node:assert/strict';
import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { jsonParts } from '../../../src/dashboard/jsonParts';
import { offlineHtml } from '../../../src/dashboard/offline';
import { makeFolder } from '../../support/workspace';

describe('the offline page', () => {
  it('is written in parts that add up to the JSON of the whole', () => {
    const value = fc.option(fc.jsonValue({ maxDepth: 2 }), { nil: undefined });
    const list = fc.array(value, { maxLength: 450, size: 'max' });
    const holds = (data) => assert.equal([...jsonParts(data)].join(''), JSON.stringify(data));
    fc.assert(fc.property(fc.record({ value, list }), holds), { seed: 1, numRuns: 40 });
  });

  it('holds no path, no markup and no earlier scores, and keeps a document that is named like a field', async () => {
    const dist = makeFolder({ 'dashboard.js': '', 'dashboard.css': '' });
    const placed = [{ id: 'a', place: { path: '/home/someone/gold.txt', ranges: [] } }];
    const texts = { place: '</script>' };
    const evaluation = { systems: [{ cases: placed }], suspects: placed, problems: [], texts };
    const state = { status: 'finished', evaluation, previous: {} };
    const html = await text(await offlineHtml(state, dist));
    const data = JSON.parse(/json"[^>]*>([^<]*)<\/script>/.exec(html)[1]);
    assert.deepEqual([data.evaluation.texts, data.previous], [texts, undefined]);
    assert.doesNotMatch(html, /someone/);
  });
});
