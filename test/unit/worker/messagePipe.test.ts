import assert from 'node:assert/strict';
import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { readMessages, writeMessage } from '../../../src/worker/messagePipe';

const shared = new Int32Array(new SharedArrayBuffer(12));
shared.set([7, -8, 9]);

const MESSAGES = [
  { text: 'ü 😀 \ud800', odd: new Uint8Array([1, 2, 3]), shared: shared.subarray(1) },
  undefined,
  new Map([['a', [new Float64Array([0.5]), new Uint16Array(0)]]]),
  { last: new Uint32Array([1, 2]) },
];

function bytesOf(messages) {
  const pipe = new PassThrough();
  messages.forEach((message) => writeMessage(pipe, message));
  return buffer(pipe.end());
}

async function read(chunks) {
  const messages = [];
  for await (const message of readMessages(Readable.from(chunks))) {
    messages.push(message);
  }
  return messages;
}

describe('messages through a pipe', () => {
  it('arrive as they were sent, wherever the chunks end', async () => {
    const bytes = await bytesOf(MESSAGES);
    const property = fc.asyncProperty(fc.array(fc.nat(bytes.length)), async (cuts) => {
      const ends = [...cuts.sort((a, b) => a - b), bytes.length];
      const chunks = ends.map((end, index) => bytes.subarray(ends[index - 1] ?? 0, end));
      assert.deepEqual(await read(chunks), MESSAGES);
    });
    await fc.assert(property, { seed: 1 });
  });

  it('have their typed arrays in shared memory', async () => {
    const [{ odd }] = await read([await bytesOf(MESSAGES)]);
    assert.ok(odd.buffer instanceof SharedArrayBuffer);
  });

  it('leave out one that is cut short', async () => {
    const bytes = await bytesOf(MESSAGES);
    const whole = MESSAGES.slice(0, -1);
    for (let end = (await bytesOf(whole)).length; end < bytes.length; end++) {
      assert.deepEqual(await read([bytes.subarray(0, end)]), whole);
    }
  });
});
