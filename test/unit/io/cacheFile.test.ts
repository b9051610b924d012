import assert from 'node:assert/strict';
import { readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { TextReader } from '../../../src/kb/stored';
import { TextList } from '../../../src/kb/textList';
import { Spool } from '../../../src/io/spool';
import { readCacheFile, writeCacheFile } from '../../../src/io/cacheFile';
import { makeFolder } from '../../support/workspace';

describe('a cache file', () => {
  const texts = Array.from({ length: 2500 }, (_, index) => (index % 7 ? `ü${index}ab` : ''));
  const packed = TextList.of(texts).seal();
  const shared = new Float64Array([0.5]);
  const value = {
    odd: new Uint8Array([1, 2, 3]),
    view: new Int32Array([4, -5, 6]).subarray(1),
    nested: [new Map([['a', shared]]), shared, new Uint16Array(0)],
    packed,
  };

  function spoolOf({ buffer, byteOffset, byteLength }) {
    const spool = new Spool(0);
    spool.append(new Uint8Array(buffer, byteOffset, byteLength));
    return spool.seal();
  }

  async function write(stored = { bytes: spoolOf(packed.bytes), starts: spoolOf(packed.starts) }) {
    const file = path.join(makeFolder(), 'cache');
    await writeCacheFile(file, { ...value, packed: stored });
    return file;
  }

  it('returns what was written', async () => {
    assert.deepEqual(await readCacheFile(await write(packed)), value);
  });

  it('is refused when it is cut short', async () => {
    const file = await write();
    truncateSync(file, statSync(file).size - 1);
    await assert.rejects(readCacheFile(file), /damaged/);
  });

  it('is refused when any one bit has changed, also in what stays on disk', async () => {
    const file = path.join(makeFolder(), 'cache');
    const { odd, view } = value;
    await writeCacheFile(file, { odd, view: spoolOf(view) });
    const written = readFileSync(file);
    for (const place of written.keys()) {
      writeFileSync(file, written.with(place, written[place] ^ (1 << (place % 8))));
      await assert.rejects(readCacheFile(file), /damaged|too long/);
    }
  });

  it('serves texts that were left on disk as memory does, even once it is deleted', async () => {
    const file = await write();
    const stored = (await readCacheFile(file)).packed;
    assert.equal(stored.bytes.file, file);
    const readers = [new TextReader(stored), new TextReader(packed)];
    rmSync(file);
    for (const reader of readers) {
      assert.deepEqual(
        Array.from({ length: reader.count }, (_, index) => reader.textAt(index)),
        texts,
      );
      for (const part of ['ü10', '4a', 'b', 'bü']) {
        const expected = [...texts.keys()].filter((index) => texts[index].includes(part));
        assert.deepEqual(reader.containing(part), expected);
      }
    }
    assert.throws(() => new TextReader(stored), /cache: this cache file was changed while in use/);
  });
});
