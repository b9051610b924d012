import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { packResult, unpackResult } from '../../../src/io/resultFile';

describe("a job's result", () => {
  it('travels as it is if it is small', async () => {
    const value = { file: 'a.txt', rows: [{ id: 1 }] };
    const packed = await packResult(value);
    assert.deepEqual([packed, await unpackResult(packed)], [{ value }, value]);
  });

  it('travels through a file, which is then removed, if it has long or typed arrays', async () => {
    const rows = Array.from({ length: 1001 }, (_, id) => ({ id, spans: [[id, id + 1]] }));
    const numbers = Array.from({ length: 50_000 }, (_, index) => (index % 3 ? index : null));
    const texts = Object.fromEntries([['__proto__', rows]]);
    const values = [
      rows,
      { systems: [{ rows, numbers, absent: undefined }], again: rows, texts },
      { weights: new Float32Array([0.5]), totals: new Map([['a', 1]]) },
    ];
    for (const value of values) {
      const packed = await packResult(value);
      assert.ok(existsSync(packed.file));
      assert.deepEqual(await unpackResult(packed), value);
      assert.ok(!existsSync(path.dirname(packed.file)));
    }
  });
});
