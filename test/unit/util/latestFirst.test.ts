import assert from 'node:assert/strict';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { LatestFirst } from '../../../src/util/latestFirst';

describe('tasks that wait for the linker', () => {
  it('run one at a time, the latest first, and go on after one that fails', async () => {
    const tasks = new LatestFirst();
    const events = [];
    const run = (name) =>
      tasks.run(async () => {
        events.push(name);
        await nextTurn();
        events.push(name.toUpperCase());
        assert.notEqual(name, 'c');
      });
    const results = await Promise.allSettled(['a', 'b', 'c'].map(run));
    await run('d');
    assert.equal(events.join(''), 'aAcCbBdD');
    assert.deepEqual(
      results.map(({ status }) => status),
      ['fulfilled', 'fulfilled', 'rejected'],
    );
  });
});
