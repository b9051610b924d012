import assert from 'node:assert/strict';
import path from 'node:path';
import { biocJson } from '../../src/formats/bioc/json';
import { biocXml } from '../../src/formats/bioc/xml';
import { omit } from '../../src/formats/common/fields';
import { formatLink } from '../../src/formats/links';
import { pubtator } from '../../src/formats/pubtator';
import { readCorpus } from '../../src/workspace/corpus/corpus';
import { spansKey } from '../../src/text/span';
import { collect, listener, readAs, writeAs } from '../support/core';

async function read(file) {
  const { problems, report } = listener();
  const documents = await collect(
    readCorpus([path.join(process.env.REFERENT_DATA, file)], { report }),
  );
  assert.deepEqual(
    problems.filter(({ severity }) => severity === 'error'),
    [],
  );
  return documents;
}

function keysOf(documents, { keep = () => true, spell = formatLink } = {}) {
  const keys = documents.flatMap(({ id, mentions }) =>
    mentions.filter(keep).map((m) => `${id} ${spansKey(m.spans)} ${m.className} ${spell(m.link)}`),
  );
  return keys.sort();
}

const textsOf = (documents) => new Map(documents.map(({ id, text }) => [id, text]));

describe('real BioC files', () => {
  it("have tmChem's PubTator mentions", async () => {
    const bioc = await read('bc5cdr/systems/TestSet.tmChem.BioC.xml');
    const pubtator = await read('bc5cdr/systems/TestSet.tmChem.PubTator.txt');
    assert.deepEqual(keysOf(bioc), keysOf(pubtator));
    assert.deepEqual(textsOf(bioc), textsOf(pubtator));
  });

  it("have DNorm's PubTator mentions, once each and without the prefix", async () => {
    const bioc = await read('bc5cdr/systems/TestSet.DNorm.BioC.xml');
    const pubtator = await read('bc5cdr/systems/TestSet.DNorm.PubTator.txt');
    assert.deepEqual(
      keysOf(bioc, { spell: (link) => `MESH:${formatLink(link)}` }),
      keysOf(pubtator),
    );
    assert.deepEqual(textsOf(bioc), textsOf(pubtator));
  });

  it("have BC5CDR's gold mentions, and the parts of its composites besides", async () => {
    const bioc = await read('bc5cdr/2015-release/CDR_TestSet.BioC.xml');
    const pubtator = await read('bc5cdr/CDR_TestSet.PubTator.txt');
    const isPart = ({ metadata }) => metadata?.bioc.infons?.CompositeRole === 'IndividualMention';
    const wholes = keysOf(bioc, { keep: (mention) => !isPart(mention) });
    // The BioC file is an earlier release, in which two composites lack a zero in one id.
    assert.equal(wholes.filter((key) => key.includes('|D00431|')).length, 2);
    assert.deepEqual(
      wholes.map((key) => key.replace('|D00431|', '|D000431|')),
      keysOf(pubtator),
    );
    assert.deepEqual(textsOf(bioc), textsOf(pubtator));
    const parts = bioc.flatMap(({ mentions }) => mentions.filter(isPart));
    assert.equal(parts.length, 9928 - 9809);
    assert.equal(parts.filter(({ spans }) => spans.length > 1).length, 37);
  });

  it("have the 1,066 relations of BC5CDR's PubTator file, and pass them on either way", async () => {
    const bioc = await read('bc5cdr/2015-release/CDR_TestSet.BioC.xml');
    const lines = await read('bc5cdr/CDR_TestSet.PubTator.txt');
    const relationsOf = async (format, documents) => {
      const again = (await readAs(format, writeAs(format, documents).content)).documents;
      return again.flatMap(({ id, metadata }) => {
        const relations = metadata[format.name].relations;
        return relations.map((each) => `${id} ${JSON.stringify(each.infons ?? each)}`);
      });
    };
    for (const format of [biocXml, pubtator]) {
      const fromLines = await relationsOf(format, lines);
      assert.equal(fromLines.length, 1066);
      assert.deepEqual((await relationsOf(format, bioc)).sort(), fromLines.sort());
    }
  });

  it("give two annotators' exports from INCEpTION one document and text", async () => {
    const first = await read('inception-hpo/PMID11940090_1.txt/azankl.xml');
    const second = await read('inception-hpo/PMID11940090_1.txt/lwit.xml');
    assert.equal(first[0].id, 'PMID11940090_1.txt');
    assert.deepEqual(textsOf(first), textsOf(second));
  });

  for (const file of ['bc5cdr/2015-release/CDR_TestSet.BioC.xml', 'bioc-json/CRAFT-example.json']) {
    it(`come back whole from both writers: ${file}`, async () => {
      const documents = await read(file);
      // These writers give a file their own header and layout.
      const essence = (all) =>
        JSON.stringify(
          all.map(({ metadata, ...document }) => {
            return {
              ...document,
              ...omit(metadata?.bioc ?? {}, 'collection', 'xmlStyle', 'jsonStyle'),
            };
          }),
          (key, value) => (/^(source|sourceLine)$/.test(key) ? undefined : value),
        );
      for (const format of [biocXml, biocJson]) {
        const again = await readAs(format, writeAs(format, documents).content);
        assert.deepEqual(again.problems, []);
        assert.equal(essence(again.documents), essence(documents));
      }
    });
  }
});
