import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { canonicalId, rulesFor } from '../../../src/kb/idRules';
import { searchConcepts } from '../../../src/kb/search';
import { loadSearchableVocabulary } from '../../../src/workspace/vocabulary/vocabulary';
import { listener } from '../../support/core';
import { makeFolder } from '../../support/workspace';

const CASE = path.join(__dirname, '../../fixtures/cases/sssom-mappings/map.sssom.tsv');
const HEADER = 'subject_id predicate_id object_id predicate_modifier';
const mappings = (...rows) => [HEADER, ...rows].join('\n').replaceAll(' ', '\t');

async function load(files, beside = {}) {
  const folder = makeFolder({ ...files, ...beside });
  const context = listener();
  const knowledgeBases = Object.keys(files).map((name) => ({ path: path.join(folder, name) }));
  const vocabulary = await loadSearchableVocabulary({ knowledgeBases }, context);
  const { knowledgeBase } = vocabulary;
  return {
    knowledgeBase,
    said: context.problems.map(({ line, message }) => `${line}: ${message}`),
    search: (text) => searchConcepts(vocabulary, text, 5).map(({ concept }) => concept.id),
    areSame: (...ids) => {
      const rules = rulesFor({ knowledgeBase }, [{ link: { kind: 'concept', ids } }]);
      return new Set(ids.map((id) => canonicalId(id, rules))).size === 1;
    },
  };
}

describe('SSSOM mappings', () => {
  it('are a vocabulary of their subjects if there is no other', async () => {
    const { knowledgeBase, search, said } = await load({ map: readFileSync(CASE) });
    assert.deepEqual([search('YY:501'), search('YY:502'), said], [['XX:001'], [], []]);
    assert.equal(knowledgeBase.summary.concepts, 2);
  });

  it('make only exact matches the same, along chains and across files', async () => {
    const { areSame, said } = await load({
      one: mappings(
        'A:1 skos:exactMatch B:2',
        'A:3 skos:closeMatch B:4',
        'A:5 skos:exactMatch B:6',
        'B:6 skos:exactMatch A:5 Not',
        'A:7 skos:exactMatch sssom:NoTermFound',
        'B:8 skos:exactMatch sssom:NoTermFound',
      ),
      two: mappings('C:9 owl:equivalentClass B:2'),
    });
    assert.ok(areSame('A:1', 'B:2', 'c:9', '9'));
    assert.deepEqual(
      [areSame('A:3', 'B:4'), areSame('A:5', 'B:6'), areSame('A:7', 'B:8')],
      [false, false, false],
    );
    assert.deepEqual(said, []);
  });

  it('lead to the concepts of a knowledge base on either side, and add none', async () => {
    for (const id of ['XX:001', 'YY:501', '501', 'https://example.org/yy/501']) {
      const { knowledgeBase, areSame, search } = await load({
        map: readFileSync(CASE),
        kb: `id,name\n${id},gout\n`,
      });
      assert.deepEqual([knowledgeBase.size, search('XX:001'), search('YY:501')], [1, [id], [id]]);
      assert.ok(areSame(id, 'XX:001', 'YY:501', 'https://example.org/xx/001'), id);
    }
  });

  it('make two concepts the same for scores, and leave each its own id', async () => {
    const { knowledgeBase, areSame } = await load({
      kb: 'id,name,alt_ids\nA:1,gout,\nB:2,podagra,B:0\nB:3,flu,\n',
      map: mappings('A:1 skos:exactMatch B:0'),
    });
    assert.deepEqual([areSame('A:1', 'B:2'), areSame('A:1', 'B:3')], [true, false]);
    assert.equal(knowledgeBase.find('B:2').name, 'podagra');
  });

  it('take their prefixes from the file beside them', async () => {
    const { knowledgeBase } = await load(
      { 'm.sssom.tsv': mappings('A:1 skos:exactMatch B:2'), kb: 'id,name\nhttp://x.org/n2,gout\n' },
      { 'm.sssom.yml': 'curie_map:\n  B: "http://x.org/n"\n' },
    );
    assert.equal(knowledgeBase.find('A:1').name, 'gout');
  });

  it('have bad rows, bad metadata and joined ids of one vocabulary reported', async () => {
    const rows = mappings(
      'A:1 skos:exactMatch B:2',
      'A:1 skos:exactMatch B:3',
      'A:4 skos:exactMatch',
    );
    const { said } = await load({ map: `#curie_map: [\n${rows}` });
    assert.match(
      said.join('\n'),
      /^5: .*no object_id\n.*not valid YAML.*\n.*1 group, such as A:1 = B:2 = B:3$/,
    );
  });
});
