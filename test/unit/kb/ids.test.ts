import assert from 'node:assert/strict';
import { canonicalId, canonicalIds } from '../../../src/kb/idRules';
import { vocabularyOf } from '../../support/core';

const term = (id, ...lines) => `[Term]\nid: ${id}\nname: name of ${id}\n${lines.join('\n')}\n`;

describe('comparing ids', () => {
  let knowledgeBase;
  before(async () => {
    const terms = [
      term('D1', 'alt_id: 100', 'alt_id: D2'),
      term('D2'),
      term('HP:7', 'alt_id: HP:6'),
      term('HP:6', 'is_obsolete: true'),
      term('GO:7'),
      term('HP:8', 'xref: MESH:D9'),
      term('HP:1', 'is_obsolete: true', 'replaced_by: HP:2'),
      term('HP:2', 'is_obsolete: true', 'replaced_by: HP:8'),
      term('HP:3', 'is_obsolete: true', 'replaced_by: HP:7', 'replaced_by: HP:8'),
      term('HP:4', 'is_obsolete: true', 'replaced_by: HP:4'),
      term('wikidata:Q42'),
    ];
    ({ knowledgeBase } = await vocabularyOf(terms.join('\n')));
  });

  const cases = [
    ['a prefixed id finds a bare one', 'MESH:D1', 'D1'],
    ['a bare id finds a prefixed one', '8', 'HP:8'],
    ['a bare id with two readings finds neither', '7', '7'],
    ['another prefix is another id', 'GO:8', 'GO:8'],
    ['a prefix may be in any case', 'hp:8', 'HP:8'],
    ['an alternative id, prefixed or not', 'OMIM:100', 'D1'],
    ['a main id comes before an alternative one', 'D2', 'D2'],
    ['a replacement comes before the obsolete term', 'HP:6', 'HP:7'],
    ['redirects are followed to the end', 'HP:1', 'HP:8'],
    ['a split term has no single replacement', 'HP:3', 'HP:3'],
    ['a redirect may loop', 'HP:4', 'HP:4'],
    ['a cross-reference is not the same concept', 'MESH:D9', 'MESH:D9'],
    ['an OBO address', 'http://purl.obolibrary.org/obo/HP_8', 'HP:8'],
    ['a Wikidata page', 'https://www.wikidata.org/wiki/Q42', 'wikidata:Q42'],
  ];
  for (const [name, id, expected] of cases) {
    it(name, () => assert.equal(canonicalId(id, { knowledgeBase }), expected));
  }

  it('compares as written without a knowledge base, unless prefixes are ignored', () => {
    assert.equal(canonicalId('MESH:D1', {}), 'MESH:D1');
    assert.equal(canonicalId('MESH:D1', { ignorePrefixes: true }), 'D1');
    assert.equal(canonicalId('Alien:_Covenant', { ignorePrefixes: true }), 'Alien:_Covenant');
  });

  it('takes a composite as a set', () => {
    assert.deepEqual(canonicalIds(['HP:8', 'MESH:D1', '100'], { knowledgeBase }), ['D1', 'HP:8']);
  });
});
