import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { readCorpus } from '../../src/workspace/corpus/corpus';
import { SeparateTexts } from '../../src/workspace/corpus/separateTexts';
import { collect, listener } from '../support/core';
import { locate } from '../support/data';

describe("CRAFT's Knowtator files", () => {
  for (const ontology of ['CL', 'UBERON']) {
    it(`give every ${ontology} mention the words that they quote, gaps included`, async () => {
      const folder = locate(`craft/dev/${ontology}`);
      const quotes = readdirSync(folder).flatMap((name) => {
        const xml = readFileSync(`${folder}/${name}`, 'utf8');
        return [...xml.matchAll(/<spannedText>([^<]*)/g)].map(([, words]) => words);
      });
      const context = listener();
      const texts = await SeparateTexts.read([locate('craft/dev/texts')], context);
      const documents = (await collect(readCorpus([folder], context))).map((each) =>
        texts.giveText(each),
      );
      const words = documents.flatMap(({ text, mentions }) =>
        mentions
          .filter(({ link }) => link.ids[0].startsWith(ontology))
          .map(({ spans }) => spans.map(({ start, end }) => text.slice(start, end)).join(' ... ')),
      );
      assert.deepEqual(words.sort(), quotes.sort());
      assert.deepEqual(context.problems, []);
    });
  }
});
