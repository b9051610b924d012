// Each folder has made-up rows in a publisher's layout, and a text with their terms.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { loadRelease } from '../../../support/releases';

const CASES = path.join(__dirname, '../../../fixtures/cases');

/** Names each file as a knowledge base, as a shell's wildcard would. */
async function load(name) {
  const read = (file) => [file, readFileSync(path.join(CASES, name, file), 'utf8')];
  const { 'text.txt': text, ...files } = Object.fromEntries(
    readdirSync(path.join(CASES, name)).map(read),
  );
  const release = await loadRelease(files, ...Object.keys(files));
  return { ...release, text };
}

describe("publishers' files without settings", () => {
  for (const [name, concepts, mentions] of [
    ['geonames-dump', 3, 'Orvåne=99000001, Port Orvane=99000001, Urvana=99000001, Telmar=99000002'],
    [
      'ncbi-gene-info',
      2,
      'VRK9=9900101, GLK2=9900101, vitreous rod kinase 9=9900101, ZOR4=9900102',
    ],
    [
      'snomed-rf2-descriptions',
      2,
      'Glass lung=990001004, vitreous lung=990001004, amber gout=990002006',
    ],
    ['snomed-rf2-release', 2, 'Glass lung=990001004, lung ailment=990003001'],
    ['umls-mrconso', 2, 'Glass lung=C9900001, silica chest=C9900001, velotrin=C9900002'],
    ['umls-mrsty', 2, 'Glass lung=C9900001, velotrin=C9900002'],
  ]) {
    it(`link the text of ${name}`, async () => {
      const { suggested, text, knowledgeBase, messages } = await load(name);
      assert.deepEqual(
        [suggested(text).join(', '), knowledgeBase.summary.concepts, messages],
        [mentions, concepts, []],
      );
    });
  }

  it('give mentions their semantic types, and concepts their parents', async () => {
    const { linker, text } = await load('umls-mrsty');
    assert.deepEqual(
      linker.suggest({ text, sections: [] }).map(({ className }) => className),
      ['Disease or Syndrome', 'Pharmacologic Substance'],
    );
    assert.deepEqual((await load('snomed-rf2-release')).get('990001004').parents, ['990003001']);
  });
});
