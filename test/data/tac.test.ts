import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { neleval } from '../../src/formats/neleval';
import { readCorpus } from '../../src/workspace/corpus/corpus';
import { collect, listener, writeAs } from '../support/core';

const examples = path.join(process.env.REFERENT_DATA, 'neleval/examples');

const linesOf = (tsv) => tsv.trim().replaceAll('\t1.0\t', '\t1\t').split('\n').sort();

describe("neleval's TAC examples", () => {
  for (const file of ['tac_gold.xml', 'tac_gold.tab', 'tac_system.xml', 'tac_system.tab']) {
    it(`give what neleval makes of ${file}`, async () => {
      const { problems, report } = listener();
      const documents = await collect(readCorpus([path.join(examples, file)], { report }));
      const combined = path.join(examples, file.replace(/\w+$/, 'combined.tsv'));
      assert.deepEqual(problems, []);
      assert.deepEqual(
        linesOf(writeAs(neleval, documents).content),
        linesOf(readFileSync(combined, 'utf8')),
      );
    });
  }
});
