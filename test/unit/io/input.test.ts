import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { Input } from '../../../src/io/input';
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

  it('reads UTF-16 without a byte-order mark only if it is named', async () => {
    const bytes = Buffer.from('one\ntwo', 'utf16le');
    await assert.rejects(linesOf(bytes), /for UTF-16 without a byte-order mark, name the encoding/);
    assert.deepEqual((await linesOf(bytes, { encoding: 'utf-16le' })).lines, ['one', 'two']);
  });

  it('refuses bytes that are not UTF-8 with their line and the option, however they are cut up', async () => {
    const bytes = Buffer.concat([Buffer.from('é\n€\n'), Buffer.from([0x80, 0x93, 0xe9, 0x0a])]);
    for (const size of [1, 3, 5, bytes.length]) {
      await assert.rejects(linesOf(bytes, { size }), /f:3: this is not valid UTF-8.*--encoding/);
    }
  });

  it('refuses a file that ends within a character', async () => {
    await assert.rejects(linesOf(Buffer.from('a\n€').subarray(0, -1)), /f:2: this is not valid/);
  });

  it('keeps a replacement character that the file really has', async () => {
    assert.deepEqual((await linesOf(Buffer.from('a\ufffdb'))).lines, ['a\ufffdb']);
  });

  it('refuses a byte that the named encoding lacks', async () => {
    const bytes = Buffer.from([0x41, 0x0a, 0x98]);
    await assert.rejects(
      linesOf(bytes, { encoding: 'windows-1251' }),
      /f:2: .* valid windows-1251/,
    );
  });

  it('reads the euro sign and quotes of Windows-1252', async () => {
    const { lines } = await linesOf(Buffer.from([0x80, 0x93, 0xe9]), { encoding: 'windows-1252' });
    assert.deepEqual(lines, ['€“é']);
  });

  it('lets a byte-order mark win over a named encoding', async () => {
    assert.deepEqual((await linesOf(Buffer.from('\ufeffДа'), { encoding: 'cp1251' })).lines, [
      'Да',
    ]);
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
