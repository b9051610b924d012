// Input past the stated limits, with so little memory that holding it whole would crash.
import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { referent } from '../../support/cli';
import { makeFolder } from '../../support/workspace';

function convert(content, ...args) {
  const cwd = makeFolder({ input: content });
  const env = { NODE_OPTIONS: '--max-old-space-size=400' };
  return referent(['convert', 'input', '--to', 'neleval', ...args], { cwd, env });
}

/** Gzip members in a row are one file, which spares packing it all. */
const repeated = (part, times) => Buffer.concat(Array(times).fill(gzipSync(part)));

describe('input past the limits', () => {
  it('is refused when gzip unpacks a thousandfold @slow', () => {
    const { status, stderr } = convert(repeated('a'.repeat(1e6), 5000), '--from', 'pubtator');
    assert.match(stderr, /input: this gzip file unpacks to over 200 times its size/);
    assert.equal(status, 2);
  });

  it('is refused when a line has no end @slow', () => {
    const varied = Array.from({ length: 20_000 }, (_, index) => `${'a'.repeat(90)}${index}`);
    const { status, stderr } = convert(repeated(varied.join(' '), 300), '--from', 'pubtator');
    assert.match(stderr, /input:1: this line is longer than 200 million characters/);
    assert.equal(status, 2);
  });

  it('is refused when JSON nests without end', () => {
    const deep = `${'['.repeat(1e6)}${']'.repeat(1e6)}`;
    assert.match(convert(deep, '--from', 'doccano').stderr, /input: .*more than 100 levels deep/);
    const { stderr } = convert(`{"id":"a","text":"x"}\n{"id":"b","metadata":{"a":${deep}}}\n`);
    assert.match(stderr, /input:2: this is nested more than 100 levels deep/);
  });
});
