import assert from 'node:assert/strict';
import path from 'node:path';
import { writableFormatNamed } from '../../../src/formats/registry';
import { readCorpus } from '../../../src/workspace/corpus/corpus';
import { writeCountingLosses } from '../../../src/workspace/corpus/exportCorpus';
import { collect, listener } from '../../support/core';
import { makeFolder } from '../../support/workspace';

describe('a decision that has only a class and attributes', () => {
  const mention = {
    spans: [{ start: 0, end: 3 }],
    status: 'REVIEWED',
    className: 'Person',
    attributes: { negated: 'true' },
    meanings: [],
  };
  const document = { id: 'a', text: 'Ada wrote.', sections: [], mentions: [mention] };

  for (const name of ['referent', 'brat', 'bioc', 'kazu', 'semtext']) {
    it(`comes back the same from ${name}`, async () => {
      const format = writableFormatNamed(name);
      const isFolder = name === 'brat';
      const out = path.join(makeFolder(), isFolder ? 'out' : `out${format.extension}`);
      const context = listener();
      await writeCountingLosses([document], { format, path: out, isFolder }, context.report);
      const [{ mentions }] = await collect(readCorpus([out], context));
      assert.deepEqual(
        mentions.map((one) => [one.status, one.link, one.className, one.attributes]),
        [['REVIEWED', undefined, 'Person', { negated: 'true' }]],
      );
      assert.deepEqual(context.problems, []);
    });
  }
});
