import assert from 'node:assert/strict';
import fc from 'fast-check';
import { holdCodes, isLinkName } from '../../../src/formats/linkFields';
import { joinWithBars, parseLink, formatLink, splitAtBars } from '../../../src/formats/links';
import { linkTo } from '../../../src/model/mention';

describe('an id cell', () => {
  const wholes = [
    'Romeo_+_Juliet',
    'Romeo + Juliet',
    'Ctrl+Alt+Del',
    'Ctrl+F4',
    'C++',
    'Canal+',
    'Null',
    'P5+1',
    '2+2',
    'UTC+05:30',
    '10,000',
    '1,4-Dioxane',
    'Washington,_D.C.',
    'July_4,_1776',
    'Steins;Gate',
    'enwiki:Florence_+_the_Machine',
    'http://example.org/a,1',
    'C%2B%2B',
    'p|SUB|A|71|T',
    '|SUB|C|10034|T',
    'c|SUB|G|12+1|A,C',
    'c|DEL|2515_2519|AAGTT',
    'p|SUB|V|600|E;RS#:113488022',
    'HGVS:p.V600E;CorrespondingGene:673',
  ];
  for (const id of wholes) {
    it(`takes ${id} for one id, and writes it as it is`, () => {
      assert.deepEqual(parseLink(id), linkTo(id));
      assert.equal(formatLink(linkTo(id)), id);
    });
  }

  const lists = {
    'D1|D2': ['D1', 'D2'],
    'D1+OMIM:3|C4': ['D1', 'OMIM:3', 'C4'],
    'D990021,D990022': ['D990021', 'D990022'],
    'MESH:D1, MESH:C2;': ['MESH:D1', 'MESH:C2'],
    '207,208': ['207', '208'],
    '76948002 + 21522001': ['76948002', '21522001'],
    'CVCL_J260,-': ['CVCL_J260'],
    'Paris|Ctrl+Alt+Del': ['Paris', 'Ctrl+Alt+Del'],
    'http://x.org/1;http://x.org/2': ['http://x.org/1', 'http://x.org/2'],
    '91(Tax:10090)': ['91'],
    '91(Tax:10090),92;93(Tax:9606)': ['91', '92', '93'],
    'rs1,p|SUB|A|71|T,c|INS|5|G': ['rs1', 'p|SUB|A|71|T', 'c|INS|5|G'],
  };
  for (const [cell, ids] of Object.entries(lists)) {
    it(`reads ${cell} as ${ids.join(' and ')}`, () => {
      assert.deepEqual(parseLink(cell), linkTo(...ids));
    });
  }

  it('knows the words for NIL, and keeps an id that looks like one', () => {
    for (const word of ['-', 'nil', '<NIL>', '[NIL]', 'None', 'nan', 'N/A', 'CUI-less']) {
      assert.deepEqual(parseLink(word), { kind: 'nil' });
      assert.deepEqual(parseLink(formatLink(linkTo(word))), linkTo(word));
    }
  });

  it('joins a composite as the cell that it replaces', () => {
    assert.equal(formatLink(linkTo('D1', 'D2'), 'D3,D4'), 'D1,D2');
    assert.equal(formatLink(linkTo('Paris', 'Rome'), 'D3,D4'), 'Paris|Rome');
  });

  it('round-trips any ids, whatever separators they have', () => {
    const pieces = ['D1', '2345', 'a', '|', '+', ',', ';', 'p|SUB|A', '(Tax:1)', 'NIL', '-', 'é'];
    const id = fc.string({ unit: fc.constantFrom(...pieces), minLength: 1, maxLength: 4 });
    const property = fc.property(fc.array(id, { minLength: 1, maxLength: 3 }), (ids) => {
      assert.deepEqual(parseLink(formatLink(linkTo(...ids))), linkTo(...ids));
      assert.deepEqual(splitAtBars(joinWithBars(ids)), ids);
    });
    fc.assert(property, { seed: 3, numRuns: 3000 });
  });
});

describe('a field of links', () => {
  it('is known by its name', () => {
    const links = [
      'NCBI Gene identifier',
      'hpo_id',
      'DrugBankCode',
      'MeSH',
      'identifiers',
      'phenotype_id',
      'resourceId',
    ];
    const others = [
      'valid',
      'lipid',
      'annotation_id',
      'source_url',
      'type',
      'gene',
      'semantic_type_id',
      'clusterId',
    ];
    assert.deepEqual([...links, ...others].filter(isLinkName), links);
  });

  it('is known by its values', () => {
    assert.ok(holdCodes(['8995/3', '8995/31', '8995/3/H']));
    assert.ok(holdCodes(['9606', '10090', 'NO_CODE']));
    for (const values of [['2019'], ['2019/12'], ['3', '4'], ['see C0011849'], ['B2', 'NIL']]) {
      assert.ok(!holdCodes(values), values[0]);
    }
  });
});
