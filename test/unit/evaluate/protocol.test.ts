import assert from 'node:assert/strict';
import { parsePageMessage } from '../../../src/dashboard/protocol';

describe('messages from the dashboard', () => {
  const open = { type: 'openCase', run: 1, system: 0, case: 'an id' };

  it('may point at a case', () => assert.deepEqual(parsePageMessage(open), open));

  it('may not name a path, or hold anything else that is unexpected', () => {
    const refused = [
      { ...open, path: 'a.txt' },
      { ...open, case: -1 },
      { ...open, system: 'length' },
      { type: 'rerun', options: { gold: 'a.txt' }, changed: [] },
      { type: 'rerun', options: {}, changed: ['gold'] },
      { type: 'unknown' },
      null,
    ];
    refused.forEach((message) => assert.equal(parsePageMessage(message), undefined));
  });
});
