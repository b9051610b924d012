import assert from 'node:assert/strict';
import fc from 'fast-check';
import { searchAsTyped } from '../../../src/kb/searchAsTyped';
import { searchConcepts } from '../../../src/kb/search';
import { explainHit } from '../../../src/kb/searchHit';
import { vocabularyOf, vocabularyOfLabels } from '../../support/core';

const term = (id, name, ...lines) => `[Term]\nid: ${id}\nname: ${name}\n${lines.join('\n')}\n\n`;

const OBO =
  'format-version: 1.4\n\n' +
  term('DOID:1', 'small cell lung cancer', 'is_a: DOID:2') +
  term('DOID:2', 'lung cancer', 'is_a: DOID:162', 'xref: MESH:D008175') +
  term('DOID:3', 'cancer of the skin', 'xref: Wikipedia:Cancer') +
  term('DOID:4', 'Tropic', 'synonym: "cancer" EXACT []') +
  term('DOID:5', 'dancer') +
  term('DOID:6', 'precancerous state') +
  term('DOID:7', 'ataxia telangiectasia') +
  term('DOID:8', 'Sjögren’s syndrome') +
  term('DOID:9', '小细胞肺癌') +
  term('DOID:162', 'cancer', 'alt_id: DOID:900') +
  term('DOID:901', 'old', 'is_obsolete: true', 'replaced_by: DOID:902') +
  term('DOID:902', 'older', 'is_obsolete: true', 'replaced_by: DOID:2') +
  term('DOID:903', 'split', 'is_obsolete: true', 'replaced_by: DOID:1', 'replaced_by: DOID:3') +
  term('DOID:904', 'gone', 'is_obsolete: true');

const found = (vocabulary, text, limit = 20) =>
  searchConcepts(vocabulary, text, limit).map(({ concept, kind }) => `${concept.id} ${kind}`);

describe('searching concepts', () => {
  let diseases;
  before(async () => (diseases = await vocabularyOf(OBO)));

  it('ranks the exact name, a synonym, a prefix, words, a part of a word, and then a misspelling', () => {
    assert.deepEqual(found(diseases, 'cancer'), [
      'DOID:162 name',
      'DOID:4 synonym',
      'DOID:3 crossReference',
      'DOID:2 words',
      'DOID:1 words',
      'DOID:6 inside',
      'DOID:5 fuzzy',
    ]);
  });

  it('puts the exact label first among a thousand that start with it', async () => {
    const labels = Array.from({ length: 1000 }, (_, index) => `Paris ${index} Street`);
    const places = await vocabularyOfLabels([...labels, 'Parks', 'Paris']);
    assert.deepEqual(found(places, 'paris', 3), ['C1002 name', 'C1 prefix', 'C2 prefix']);
    assert.equal(found(places, 'paris', 2000).at(-1), 'C1001 fuzzy');
  });

  for (const [text, first] of [
    ['cancer lung', 'DOID:2 words'],
    ['canc sm', 'DOID:1 words'],
    ['telangiectasia', 'DOID:7 words'],
    ['ectasia', 'DOID:7 inside'],
    ['lung cnacer', 'DOID:2 fuzzy'],
    ['telangectasia', 'DOID:7 fuzzy'],
    ["SJOGREN'S SYNDROME", 'DOID:8 name'],
    ['肺癌', 'DOID:9 words'],
    ['doid:900', 'DOID:162 alternativeId'],
    ['mesh:d008175', 'DOID:2 crossReference'],
    ['https://meshb.nlm.nih.gov/record/ui?ui=D008175', 'DOID:2 crossReference'],
  ]) {
    it(`finds ${first} first for "${text}"`, () => assert.equal(found(diseases, text)[0], first));
  }

  it('puts the concept first for its bare id, its CURIE and the variants of its URL', async () => {
    for (const text of [
      ' DOID:162 ',
      'doid:162',
      'DOID: 162',
      'DOID_162',
      '162',
      'http://purl.obolibrary.org/obo/DOID_162',
      '<https://purl.obolibrary.org/obo/doid_162>',
      'purl.obolibrary.org/obo/DOID_162',
      'https://identifiers.org/DOID:162',
      'https://example.org/ols4/classes/http%253A%252F%252Fexample.org%252Fobo%252FDOID_162?lang=en',
      'https://example.org/browse?id=DOID:162&view=tree',
    ]) {
      assert.equal(found(diseases, text)[0], 'DOID:162 id', text);
    }
    const people = await vocabularyOf(
      'id\tname\nhttp://www.wikidata.org/entity/Q1\tQ42\nhttp://www.wikidata.org/entity/Q42\tAdams\n',
    );
    for (const text of ['Q42', 'q42', 'wd:Q42', 'https://www.wikidata.org/wiki/Q42#sitelinks']) {
      assert.equal(found(people, text)[0], 'http://www.wikidata.org/entity/Q42 id', text);
    }
  });

  it('reads a CURIE whose prefix the source declares', async () => {
    const trees = await vocabularyOf(
      '@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n' +
        '@prefix t: <http://example.org/forest/> .\n' +
        't:c1 a skos:Concept ; skos:prefLabel "oak" .\n',
    );
    for (const text of ['t:c1', 'T:C1']) {
      assert.equal(found(trees, text)[0], 'http://example.org/forest/c1 id', text);
    }
  });

  it("does not take another vocabulary's id for one with the same number", () => {
    for (const text of ['HP:162', 'https://omim.org/entry/162', 'https://example.org/page/162']) {
      assert.deepEqual(found(diseases, text), [], text);
    }
  });

  it('leads from an obsolete id to its replacements, and says so', () => {
    const [hit] = searchConcepts(diseases, 'DOID:901', 1);
    assert.deepEqual(
      [hit.concept.id, explainHit(hit)],
      ['DOID:2', 'replaces the obsolete DOID:901'],
    );
    assert.deepEqual(found(diseases, 'DOID:903'), ['DOID:1 replacement', 'DOID:3 replacement']);
    assert.deepEqual(found(diseases, 'DOID:904'), ['DOID:904 obsolete']);
  });

  it('finds a concept that has neither parent nor child, and counts it when loading', async () => {
    const lonely = await vocabularyOf(
      `format-version: 1.4\n\n${term('X:1', 'hermit')}[Term]\nname: no id\n`,
    );
    assert.deepEqual(found(lonely, 'hermit'), ['X:1 name']);
    const [{ concepts, skipped }] = lonely.knowledgeBase.summary.sources;
    assert.deepEqual({ concepts, skipped }, { concepts: 1, skipped: 1 });
  });

  it('ranks a generated variant below a real label', async () => {
    const source = { variants: { plurals: true } };
    const content =
      term('X:1', 'kidney stone') + term('X:2', 'gravel', 'synonym: "kidney stones" RELATED []');
    const stones = await vocabularyOf(`format-version: 1.4\n\n${content}`, { source });
    assert.deepEqual(
      searchConcepts(stones, 'kidney stones', 5).map(({ concept }) => concept.id),
      ['X:2', 'X:1'],
    );
  });

  it('finds nothing for no words, and keeps to the limit', () => {
    assert.deepEqual(
      ['', ' ', '()'].flatMap((text) => found(diseases, text)),
      [],
    );
    assert.deepEqual(found(diseases, 'cancer', 0), []);
    assert.deepEqual(found(diseases, 'cancer', 4), found(diseases, 'cancer').slice(0, 4));
  });

  it('finds every label that has the typed words, in one order however the file is sorted', async () => {
    const word = fc.stringMatching(/^[abc]{1,5}$/);
    const words = fc.array(word, { minLength: 1, maxLength: 3 });
    const property = fc.asyncProperty(
      fc.array(words, { minLength: 1, maxLength: 25 }),
      words,
      async (labels, typed) => {
        const lines = labels.map((label, index) => `X${index}||${label.join(' ')}\n`);
        const search = async (all) => found(await vocabularyOf(all.join('')), typed.join(' '), 99);
        const hits = await search(lines);
        assert.deepEqual(await search(lines.toReversed()), hits);
        labels.forEach((label, index) => {
          if (typed.every((start) => label.some((other) => other.startsWith(start)))) {
            assert.match(hits.join('\n'), new RegExp(`^X${index} (?!fuzzy|inside)`, 'm'));
          }
        });
      },
    );
    await fc.assert(property, { seed: 17, numRuns: 60 });
  });
});

describe('searching as the user types', () => {
  it('lists an exact label first, and then a broad concept before narrow ones with shorter names', async () => {
    const vocabulary = await vocabularyOf(`id\tname\tparents
K\tkidney diseases\t
S\tkidney stone\tK
C\tkidney cyst\tK
E\tkid\t
`);
    const ids = (text) => searchAsTyped(vocabulary, text).map(({ concept }) => concept.id);
    assert.deepEqual(ids('kid'), ['E', 'K', 'C', 'S']);
    assert.deepEqual(ids('stone'), ['S']);
  });
});
