import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { Input } from '../../../src/text/input';
import { collect, listener } from '../../support/core';

async function linesOf(bytes, { size = bytes.length, encoding = undefined } = {}) {
  const chunks = [];
  for (let start = 0; start < bytes.length; start += size) {
    chunks.push(bytes.subarray(start, start + size));
  }
  const { problems, report } = listener();
  const input = await Input.fromStream('f', Readable.from(chunks), { report, encoding });
  return { lines: (await collect(input.lines())).map(({ text }) => text), problems };
}

describe('Input', () => {
  const text = 'a “b” €\r\n\n𝔘ber alles\rlast';
  const expected = ['a “b” €', '', '𝔘ber alles', 'last'];
  const encodings = {
    'UTF-8': Buffer.from(text),
    'UTF-8 with a byte-order mark': Buffer.from(`\ufeff${text}`),
    'UTF-16 LE': Buffer.from(`\ufeff${text}`, 'utf16le'),
    'UTF-16 BE': Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    gzip: gzipSync(text),
  };
  for (const [name, bytes] of Object.entries(encodings)) {
    it(`reads ${name}, however the bytes are cut up`, async () => {
      for (const size of [1, 3, bytes.length]) {
        assert.deepEqual(await linesOf(bytes, { size }), { lines: expected, problems: [] });
      }
    });
  }

  it('reads UTF-16 without a byte-order mark', async () => {
    assert.deepEqual((await linesOf(Buffer.from('one\ntwo', 'utf16le'))).lines, ['one', 'two']);
  });

  it('reads a line that is not UTF-8 as Windows-1252, and says where', async () => {
    const bytes = Buffer.concat([Buffer.from('é\n'), Buffer.from([0x80, 0x93, 0xe9])]);
    const { lines, problems } = await linesOf(bytes);
    assert.deepEqual(lines, ['é', '€“é']);
    assert.deepEqual(
      problems.map(({ line }) => line),
      [2],
    );
  });

  it('takes a named encoding', async () => {
    const { lines } = await linesOf(Buffer.from([0xc4, 0xe0]), { encoding: 'windows-1251' });
    assert.deepEqual(lines, ['Да']);
  });

  it('refuses a cut-off gzip file, a spreadsheet and a missing file by name', async () => {
    await assert.rejects(
      linesOf(gzipSync(text).subarray(0, 20)),
      /f: the gzip data ends too early/,
    );
    await assert.rejects(linesOf(Buffer.from('PK\x03\x04\0\0\0\0')), /f: this is a ZIP archive/);
    await assert.rejects(Input.fromFile('absent.obo', listener()), /absent.obo: no such file/);
  });
});
