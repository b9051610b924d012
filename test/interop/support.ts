// What the tests against the real tools share.
import assert from 'node:assert/strict';
import path from 'node:path';
import { examplesFolder } from '../../scripts/lib/paths';
import { readCorpus } from '../../src/workspace/corpus/corpus';
import { referent } from '../support/cli';
import { collect, listener } from '../support/core';

export const example = (file) => path.join(examplesFolder, file);

/** What the command prints. It must succeed. */
export function printed(args, cwd) {
  const { status, stdout, stderr } = referent(args, { cwd });
  assert.equal(status, 0, stderr);
  return stdout;
}

/** The documents of a file that is read without any problem. */
export async function documentsIn(file) {
  const context = listener();
  const documents = await collect(readCorpus([file], context));
  assert.deepEqual(context.problems, []);
  return documents;
}

/** Each number in `expected`, at any depth, is in `actual` too. */
export function assertSameNumbers(actual, expected, where = '', tolerance = 1e-9) {
  if (typeof expected === 'number') {
    const isClose = typeof actual === 'number' && Math.abs(actual - expected) <= tolerance;
    assert.ok(isClose, `${where} is ${actual}, and the tool says ${expected}`);
    return;
  }
  assert.ok(Object.keys(expected).length > 0, `the tool gave nothing for ${where}`);
  for (const [key, value] of Object.entries(expected)) {
    assertSameNumbers(actual?.[key], value, `${where}.${key}`, tolerance);
  }
}
