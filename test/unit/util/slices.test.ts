import assert from 'node:assert/strict';
import { inSlices } from '../../../src/util/slices';

/** Each step outlasts a slice, however quick the machine is. */
function* slowSteps(count, onStep) {
  for (let step = 0; step < count; step++) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    onStep();
    if (step < count - 1) {
      yield;
    }
  }
  return 'result';
}

async function eventsOf(count) {
  const events = [];
  const onStep = () => {
    events.push('step');
    setImmediate(() => events.push('other work'));
  };
  events.push(await inSlices(slowSteps(count, onStep)));
  return [...events];
}

describe('work in slices', () => {
  it('lets other work go between its slices, and before whatever uses its result', async () => {
    assert.deepEqual(await eventsOf(2), ['step', 'other work', 'step', 'other work', 'result']);
  });

  it('does not wait if one slice is enough', async () => {
    assert.deepEqual(await eventsOf(1), ['step', 'result']);
  });
});
