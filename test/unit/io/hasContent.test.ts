import assert from 'node:assert/strict';
import path from 'node:path';
import { hasContent } from '../../../src/io/files';
import { makeFolder } from '../../support/workspace';

describe("comparing a file's content", () => {
  it('tells equal from longer, shorter, other and missing, also in comparisons at once', async () => {
    const contents = ['abc', 'abcd', 'ab', 'abx', '', undefined];
    const folder = makeFolder({ ...contents.slice(0, -1) });
    const pairs = contents.flatMap((_, file) => contents.map((_, expected) => [file, expected]));
    const compare = ([file, expected]) => {
      const bytes = contents[expected] === undefined ? undefined : Buffer.from(contents[expected]);
      return hasContent(path.join(folder, String(file)), bytes);
    };
    const areEqual = pairs.map(([file, expected]) => file === expected);
    assert.deepEqual(await Promise.all(pairs.map(compare)), areEqual);
    for (const [index, pair] of pairs.entries()) {
      assert.equal(await compare(pair), areEqual[index]);
    }
  });
});
