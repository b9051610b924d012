// dkpro-cassis writes a CAS, and we find in it what cassis finds.
import assert from 'node:assert/strict';
import path from 'node:path';
import { quote } from '../../src/text/span';
import { makeFolder } from '../support/workspace';
import { runPython } from './python';
import { documentsIn } from './support';

describe('dkpro-cassis', () => {
  for (const file of ['a.xmi', 'a.json']) {
    it(`writes ${file} with the mentions that we read`, async () => {
      const cwd = makeFolder({});
      const expected = JSON.parse(runPython('cassis', 'write_cas.py', [], cwd));
      const [{ text, mentions, metadata }] = await documentsIn(path.join(cwd, file));
      const found = mentions.map(({ spans, className, link }) => [
        quote(text, spans),
        className,
        link.ids,
      ]);
      assert.deepEqual({ text, mentions: found }, expected);
      assert.equal(metadata.webanno.relations.length, 1);
    });
  }
});
