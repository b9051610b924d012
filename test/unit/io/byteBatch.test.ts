import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { inBatches } from '../../../src/io/byteBatch';
import { collect } from '../../support/core';

describe('batches of bytes', () => {
  it('hold the UTF-8 of small and huge parts, in order', async () => {
    const small = Array.from({ length: 5000 }, (_, index) => `${index} “é” 😀 `.repeat(10));
    const parts = [...small, '肺'.repeat(400_000), '', 'a'.repeat(200_000), 'end'];
    const batches = await collect(inBatches(Readable.from(parts)));
    assert.ok(Buffer.concat(batches).equals(Buffer.from(parts.join(''))));
    assert.ok(batches.length > 1 && batches.length < 20);
  });
});
