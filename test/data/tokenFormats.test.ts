// CoNLL, HIPE and WebAnno files, against what their own tools say of them.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { conll } from '../../src/formats/conll';
import { pairByTokens } from '../../src/formats/conll/pairing';
import { formatLink } from '../../src/formats/links';
import { pubtator } from '../../src/formats/pubtator';
import { webAnno } from '../../src/formats/webAnno';
import { linkedIds } from '../../src/model/mention';
import { quote } from '../../src/text/span';
import { readAs } from '../support/core';

const pathOf = (file) => path.join(process.env.REFERENT_DATA, file);
const contentOf = (file) => readFileSync(pathOf(file), 'utf8');
const rowsOf = (file) =>
  contentOf(file)
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split('\t'));
const read = async (format, file) => (await readAs(format, contentOf(file))).documents;

describe('real files with a token on each line', () => {
  for (const name of ['gold', 'sysa', 'multi_gold', 'multi_sysa']) {
    it(`finds the tokens and links that neleval does in conll_${name}`, async () => {
      const documents = await read(conll, `neleval/examples/conll_${name}.txt`);
      const rows = documents.flatMap(({ id, text, mentions }) => {
        const tokensBefore = (offset) => String(text.slice(0, offset).match(/\S+/g)?.length ?? 0);
        return mentions.map(({ spans: [{ start, end }], link }) => [
          id,
          tokensBefore(start),
          tokensBefore(end),
          linkedIds({ link }).join(),
        ]);
      });
      const expected = rowsOf(`neleval/examples/conll_${name}.unstitched.tsv`);
      assert.deepEqual(
        rows,
        expected.map((cells) => cells.slice(0, 4)),
      );
    });
  }

  it("gives a HIPE run the counts of HIPE's scorer", async () => {
    const run = 'conll-links/hipe/systems/team2_bundle1_hipe2020_en_1';
    const gold = await read(conll, 'conll-links/hipe/HIPE-2022-v2.1-hipe2020-test-en.tsv');
    const system = pairByTokens(gold, await read(conll, `${run}.tsv`), assert.fail);
    const [goldKeys, systemKeys] = [gold, system].map((documents) =>
      documents.flatMap(({ id, mentions }) =>
        mentions.map(({ spans, link }) => JSON.stringify([id, spans, formatLink(link)])),
      ),
    );
    const right = systemKeys.filter((key) => goldKeys.includes(key)).length;
    const published = rowsOf(`${run}_nel.tsv`).find(([, name]) => name.includes('micro-strict'));
    assert.deepEqual(
      [right, systemKeys.length - right, goldKeys.length - right],
      published.slice(-3).map(Number),
    );
  });

  it("finds the mentions of NCBI's PubTator file in its CoNLL form", async () => {
    const file = readdirSync(pathOf('ncbi-disease')).find((name) => /develop/i.test(name));
    const originals = await read(pubtator, `ncbi-disease/${file}`);
    // The two files come from editions that space the text differently, so offsets cannot agree.
    const essence = ({ text, mentions }) =>
      mentions.map(({ spans, className }) => [quote(text, spans), className]);
    const documents = await read(conll, 'conll-links/NCBIdevset-example.conll');
    assert.equal(documents.length, 9);
    for (const document of documents) {
      assert.deepEqual(essence(document), essence(originals.find(({ id }) => id === document.id)));
    }
  });

  it('has every WebAnno token at its written offsets', async () => {
    const files = readdirSync(pathOf('webanno-tsv'), { recursive: true }).filter((name) =>
      name.endsWith('.tsv'),
    );
    assert.ok(files.length > 0);
    for (const file of files.map((name) => `webanno-tsv/${name}`)) {
      const [{ text }] = await read(webAnno, file);
      for (const [, offsets, word] of rowsOf(file).filter(([first]) => /^\d/.test(first))) {
        assert.equal(text.slice(...offsets.split('-').map(Number)), word, file);
      }
    }
  });

  it("reads TopRes19th's links from a feature with a misspelt name", async () => {
    const [{ text, mentions }] = await read(webAnno, 'webanno-tsv/topres19th/9144_Poole1860.tsv');
    assert.deepEqual(
      mentions
        .slice(0, 2)
        .map(({ spans, className, link }) => [quote(text, spans), className, link?.ids]),
      [
        ['WAREHAM', 'LOC', ['https://en.wikipedia.org/wiki/Wareham,_Dorset']],
        ['Towx HALL', 'BUILDING', undefined],
      ],
    );
  });
});
