import assert from 'node:assert/strict';
import { canonicalId, prefixNote, rulesFor } from '../../../src/kb/idRules';
import { idKey } from '../../../src/kb/ids';
import { idStyleOf } from '../../../src/kb/idStyle';
import { linkTo } from '../../../src/model/mention';
import { vocabularyOf } from '../../support/core';

/** Each row is one id, and no two rows are the same id. */
const SPELLINGS = [
  [
    'DOID:162',
    'doid:162',
    'DO:DOID:162',
    'obo:DOID_162',
    'http://purl.obolibrary.org/obo/DOID_162',
    '<https://purl.obolibrary.org/obo/DOID_162>',
    'https://identifiers.org/DOID:162',
    'http://identifiers.org/doid/DOID:162',
    'urn:miriam:doid:DOID%3A162',
  ],
  ['HP:162', 'HPO:162', 'https://hpo.jax.org/browse/term/HP:162'],
  ['EFO:0000270', 'efo:EFO_0000270', 'http://www.ebi.ac.uk/efo/EFO_0000270'],
  ['Orphanet:558', 'ORPHA:558', 'http://www.orpha.net/ORDO/Orphanet_558'],
  ['wd:Q90', 'http://www.wikidata.org/entity/Q90', 'https://www.wikidata.org/wiki/Q90'],
  [
    'MESH:D001249',
    'MeSH: D001249',
    'MSH:D001249',
    'mesh:d001249',
    'http://id.nlm.nih.gov/mesh/2024/D001249',
    'https://meshb.nlm.nih.gov/record/ui?ui=D001249',
    'http://purl.bioontology.org/ontology/MESH/D001249',
  ],
  ['OMIM:600807', 'MIM:600807', 'https://www.omim.org/entry/600807'],
  ['UMLS:C0004096', 'UMLS_CUI:C0004096', 'http://linkedlifedata.com/resource/umls/id/C0004096'],
  ['SCTID:195967001', 'SNOMEDCT_US_2023_03_01:195967001', 'http://snomed.info/id/195967001'],
  ['NCBIGene:9606', 'GeneID:9606', 'https://www.ncbi.nlm.nih.gov/gene/9606'],
  ['NCBITaxon:9606', 'https://www.ncbi.nlm.nih.gov/Taxonomy/Browser/wwwtax.cgi?mode=Info&id=9606'],
  ['geonames:9606', 'https://sws.geonames.org/9606/', 'https://www.geonames.org/9606/paris.html'],
  ['gnd:11850391X', 'https://d-nb.info/gnd/11850391X', 'http://lobid.org/gnd/11850391X'],
  [
    'https://en.wikipedia.org/wiki/S%C3%A3o_Paulo',
    'http://en.m.wikipedia.org/wiki/Sa\u0303o Paulo',
    'wikipedia:são Paulo',
  ],
  ['https://pt.wikipedia.org/wiki/São_Paulo'],
  [
    'dbr:São_Paulo',
    'http://dbpedia.org/resource/S%c3%a3o_Paulo',
    'https://dbpedia.org/page/São_Paulo',
  ],
  ['São Paulo', 'São_Paulo', 'S%C3%A3o%20Paulo'],
  ['https://en.wikipedia.org/wiki/AC/DC', 'https://en.wikipedia.org/wiki/AC%2FDC'],
  ['https://en.wikipedia.org/wiki/DC'],
  ['100% Love', '100%25_Love'],
  ['Alien: Covenant', 'Alien:_Covenant'],
  ['ALIEN:_Covenant'],
  ['http://a.example/term/Gr%C3%BCn', 'https://www.A.example/term/Grün/'],
  ['http://b.example/term/Grün'],
  ['urn:first:item:1'],
  ['urn:second:item:1'],
];

/** "MESH:D1 Disease" is a mention of that class with that link. */
function rulesOf(links, options = {}) {
  const mentions = links.map((link) => link.split(' '));
  return rulesFor(
    options,
    mentions.map(([id, className]) => ({ link: linkTo(id), className })),
  );
}

describe('the spellings of an id', () => {
  for (const [first, ...others] of SPELLINGS) {
    it(`are one for ${first}`, () => {
      for (const other of [...others, idKey(first)]) {
        assert.equal(idKey(other), idKey(first), other);
      }
    });
  }

  it('keep different ids apart', () => {
    assert.equal(new Set(SPELLINGS.map(([first]) => idKey(first))).size, SPELLINGS.length);
  });

  it('all differ if ids are exact', () => {
    const all = SPELLINGS.flat();
    const rules = rulesOf(all, { exactIds: true });
    assert.deepEqual(
      all.map((id) => canonicalId(id, rules)),
      all,
    );
  });

  it('find a concept of the knowledge base', async () => {
    const ids = [
      'http://www.ebi.ac.uk/efo/EFO_1',
      'http://a.example/ABC_2',
      'GO:3',
      'New_York',
      '11',
    ];
    const terms = ids.map((id, index) => `[Term]\nid: ${id}\nname: term ${index}\n`);
    const { knowledgeBase } = await vocabularyOf(terms.join('\n'));
    const asked = ['EFO:1', 'EFO_1', 'abc:2', 'GO_3', 'New York', 'Apollo_11', 'HP:1'];
    assert.deepEqual(
      asked.map((id) => knowledgeBase.find(id)?.id),
      [ids[0], ids[0], ids[1], 'GO:3', 'New_York', undefined, undefined],
    );
  });
});

describe('ids that do not name their vocabulary', () => {
  // The first two of each are compared.
  const cases = [
    [true, 'a bare id and its one prefix', 'D1', 'MESH:D1'],
    [true, 'the same in small letters', 'd1', 'mesh:d1'],
    [true, 'another prefix for ids of another form', 'D1', 'MESH:D1', 'OMIM:100'],
    [true, 'another prefix for another class', '1 Gene', 'NCBIGene:1 Gene', 'NCBITaxon:2 Species'],
    [false, 'another prefix for ids of the same kind', '1', 'HP:1', 'GO:2'],
    [false, 'the same id under two prefixes', '1', 'NCBIGene:1 Gene', 'NCBITaxon:1 Species'],
    [false, 'two prefixes', 'MESH:1', 'OMIM:1'],
    [false, 'two prefixes and the bare id', 'MESH:1', 'OMIM:1', '1'],
    [true, 'a title and its address', 'iPhone', 'https://en.wikipedia.org/wiki/IPhone'],
    [true, 'a title with a colon', 'Re:Zero', 'https://en.wikipedia.org/wiki/Re:Zero'],
    [true, 'an underscore for the colon', 'EFO_1', 'EFO:1', 'MONDO:2'],
    [false, 'titles that end in one number', 'Apollo_11', 'Luna_11', '11'],
    [true, 'an address in the manner of OBO', 'http://a.example/ABC_1', 'ABC:1'],
    [true, 'an address that names the prefix', 'http://a.example/yso/p1', 'yso:p1'],
    [false, 'two such addresses', 'http://a.example/ABC_1', 'ABC:1', 'http://b.example/ABC_1'],
  ] as const;
  for (const [isSame, name, ...links] of cases) {
    it(`${isSame ? 'joins' : 'keeps apart'} ${name}`, () => {
      const rules = rulesOf(links);
      const [a, b] = links.map((link) => canonicalId(link.split(' ')[0], rules));
      assert.equal(a === b, isSame);
    });
  }

  it('keeps the first spelling, and reports that a prefix was inferred', () => {
    const rules = rulesOf(['D1', 'NCBITaxon:2', 'mesh:D1', 'ncbitaxon:2']);
    assert.equal(canonicalId('MESH:D1', rules), 'D1');
    assert.equal(canonicalId('ncbitaxon:2', rules), 'NCBITaxon:2');
    assert.match(prefixNote(rules) ?? '', /1 id, such as mesh:D1 and D1/);
  });

  it('keeps two prefixes apart although the knowledge base has the bare id', async () => {
    const { knowledgeBase } = await vocabularyOf('[Term]\nid: 1\nname: one\n');
    const rules = rulesOf(['MESH:1', 'OMIM:1'], { knowledgeBase });
    assert.notEqual(canonicalId('MESH:1', rules), canonicalId('OMIM:1', rules));
  });

  it('applies a declaration that two ids are the same to all their spellings', () => {
    const sameAs = new Map([
      ['D1', 'D1'],
      ['D2', 'D1'],
    ]);
    const rules = rulesOf(['MESH:D1', 'mesh:D2'], { sameAs });
    assert.equal(canonicalId('mesh:D2', rules), 'MESH:D1');
  });
});

describe('writing an id as a corpus does', () => {
  const cases = [
    [['D000001', 'OMIM:1'], 'MESH:C000002', 'C000002'],
    [['D000001', 'OMIM:1'], 'https://omim.org/entry/2', 'OMIM:2'],
    [['mesh:D1'], 'MESH:D2', 'mesh:D2'],
    [['http://www.wikidata.org/entity/Q1'], 'wd:Q2', 'http://www.wikidata.org/entity/Q2'],
    [['New York'], 'New_York', 'New York'],
    [['7157'], 'HP:1', 'HP:1'],
  ] as const;
  for (const [corpus, id, expected] of cases) {
    it(`${id} among ${corpus.join(' and ')}`, () => assert.equal(idStyleOf(corpus)(id), expected));
  }

  it('drops the prefix of a number only where the knowledge base still finds it', async () => {
    const terms = ['HP:1', 'HP:2', 'HP:3', 'GO:3'].map((id) => `[Term]\nid: ${id}\nname: x\n`);
    const { knowledgeBase } = await vocabularyOf(terms.join('\n'));
    assert.deepEqual(['HP:2', 'HP:3'].map(idStyleOf(['1'], knowledgeBase)), ['2', 'HP:3']);
  });
});
