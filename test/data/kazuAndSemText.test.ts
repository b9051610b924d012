import assert from 'node:assert/strict';
import path from 'node:path';
import { kazu } from '../../src/formats/kazu';
import { pubtator } from '../../src/formats/pubtator';
import { semText } from '../../src/formats/semText';
import { Input } from '../../src/io/input';
import { collect, listener, readAs, writeAs } from '../support/core';

describe('the NCBI Disease corpus by way of other tools', () => {
  const lossesOf = new Map([
    [kazu, []],
    [semText, ['sections']],
  ]);
  for (const [format, expected] of lossesOf) {
    it(`comes back from ${format.title} as the same PubTator`, async () => {
      const file = path.join(process.env.REFERENT_DATA, 'ncbi-disease/NCBIdevelopset_corpus.txt');
      const corpus = await collect(pubtator.read(await Input.fromFile(file, listener())));
      const { content, losses } = writeAs(format, corpus);
      assert.deepEqual([...new Set(losses)], expected);
      const { documents, problems } = await readAs(format, content);
      assert.deepEqual(problems, []);
      assert.equal(documents.length, 100);
      assert.equal(writeAs(pubtator, documents).content, writeAs(pubtator, corpus).content);
    });
  }
});
