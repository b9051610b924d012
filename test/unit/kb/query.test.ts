import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseQuery } from '../../../src/kb/query/parse';
import { formatQuery, QueryError } from '../../../src/kb/query/query';
import { QueryRun } from '../../../src/workspace/tasks/query';
import { vocabularyOf } from '../../support/core';

const term = (id, name, ...lines) => `[Term]\nid: ${id}\nname: ${name}\n${lines.join('\n')}\n\n`;

const OBO =
  'format-version: 1.4\n\n' +
  term('T:1', 'Tree', 'alt_id: T:100') +
  term('T:2', 'Oak', 'is_a: T:1') +
  term('T:3', 'Cork oak', 'is_a: T:2') +
  term('T:4', 'Branch', 'relationship: part_of T:1') +
  term('T:5', 'Ash', 'is_a: T:1') +
  term('T:6', 'Ash') +
  term('T:7', 'Oak, English (common)', 'synonym: "Tree" RELATED []') +
  term('T:8', 'Timber', 'is_obsolete: true', 'replaced_by: T:1') +
  '[Typedef]\nid: part_of\nname: part of\n';

const linked = (...ids) => ({ status: 'SELECTED', link: { kind: 'concepts', ids } });
const open = (...ids) => ({ status: 'TO_DISAMBIGUATE', meanings: ids.map((id) => ({ id })) });
const fuzzy = (distance) => ({ metadata: { referent: { distance } } });

/** A document whose words are the keys, each a mention with these fields. */
function documentOf(fieldsByWord) {
  let text = '';
  const mentions = Object.entries(fieldsByWord).map(([word, fields]) => {
    const spans = [{ start: text.length, end: text.length + word.length }];
    text += `${word} `;
    return { spans, meanings: [], ...fields };
  });
  return { id: 'doc', text, sections: [], mentions };
}

const FOREST = documentOf({
  tree: linked('T:1'),
  oak: linked('T:2'),
  cork: linked('T:3'),
  branch: linked('T:4'),
  ash: open('T:5', 'T:6'),
  trea: { ...linked('T:1'), ...fuzzy(1) },
  trxx: { ...linked('T:1'), ...fuzzy(2) },
  asch: { ...open('T:5', 'T:6'), ...fuzzy(1) },
  rejected: { ...linked('T:1'), status: 'REJECTED' },
  nil: { ...open('T:1'), status: 'REVIEWED', link: { kind: 'nil' } },
});

describe('the query language', () => {
  let trees;
  before(async () => (trees = await vocabularyOf(OBO)));
  const words = (query, document = FOREST) =>
    new QueryRun(trees, query)
      .hitsIn(document)
      .map((hit) => hit.words.text)
      .join(' ');
  const faultOf = (query) => {
    try {
      new QueryRun(trees, query);
    } catch (error) {
      assert.ok(error instanceof QueryError, error);
      return error;
    }
    assert.fail(`${query} was accepted`);
  };

  for (const [query, expected] of [
    ['?(Tree)', 'tree'],
    ['?(isa,part_of(Tree))', 'tree oak cork branch'],
    ['?(is_a(Tree))', 'tree oak cork'],
    ['?(part of(Tree))', 'tree branch'],
    ['?(!is_a(Tree))', 'tree branch'],
    ['?(!(Tree))', 'tree oak cork branch'],
    ['?(*(Tree))', 'tree oak cork branch'],
    ['?(*())', ''],
    ['?1(Tree)', 'tree trea'],
    ['?2(Tree)', 'tree trea trxx'],
    ['?*(Tree)', ''],
    ['?*(T:6)', 'ash'],
    ['?*(*(Tree))', 'ash'],
    ['?1*(T:5, T:6)', 'ash asch'],
    [' ? ( Cork oak , "Tree" ) ', 'tree cork'],
    ['?(*(Oak, Tree, T:1))', 'tree oak cork branch'],
    ['tree', 'tree oak cork branch'],
    ['t:100', 'tree oak cork branch'],
    ['?(T:8)', 'tree'],
    ['http://purl.obolibrary.org/obo/T_2', 'oak cork'],
    ['under Tree', 'tree oak cork'],
    ['Everything under "Cork oak"', 'cork'],
    ['Oak, English (common)', ''],
  ]) {
    it(`gives "${expected}" for ${query}`, () => assert.equal(words(query), expected));
  }

  it('finds a mention by any of its ids, old ones too, and lists it once', () => {
    const document = documentOf({ both: linked('T:2', 'T:3'), old: linked('T:8') });
    document.mentions = [...document.mentions, ...document.mentions].reverse();
    assert.equal(words('under Tree', document), 'both old');
  });

  it('counts a misspelling that a person has confirmed as exact', () => {
    const document = documentOf({ trea: { ...linked('T:1'), ...fuzzy(1), status: 'REVIEWED' } });
    assert.equal(words('?(Tree)', document), 'trea');
  });

  it('says what it left out, and which query has that', () => {
    const run = new QueryRun(trees, 'under Tree');
    run.hitsIn(FOREST);
    assert.deepEqual(run.leftOut(), [
      { summary: '2 ambiguous mentions', query: '?*1(is_a(Tree))' },
      { summary: '2 fuzzy mentions', query: '?2(is_a(Tree))' },
    ]);
  });

  for (const [query, message] of [
    ['', 'column 1: expected a name or an id, but the query ends'],
    ['?Tree', 'column 2: expected "(", "*" or a number, but found "T"'],
    ['?(Tree', 'column 7: expected ")", but the query ends'],
    ['?()', 'column 3: expected a name or an id, but found ")"'],
    ['?(🌳,)', 'column 5: expected a name or an id, but found ")"'],
    ['?(*Tree)', 'column 4: expected "(", but found "T"'],
    ['?(a(b(c)))', 'column 6: expected ")", but found "("'],
    ['?("Tree)', 'column 3: this quote is never closed'],
    ['?(Tree) x', 'column 9: expected the end of the query, but found "x"'],
  ]) {
    it(`gives the column and the cause for "${query}"`, () => {
      assert.equal(faultOf(query).message, message);
    });
  }

  it('lists the near ones for an unknown or ambiguous name', () => {
    const told = (query) => {
      const { message, corrections } = faultOf(query);
      return [message, ...corrections.slice(0, 2).map((correction) => correction.term)];
    };
    assert.deepEqual(told('under Brunch'), [
      'column 7: no concept has the name or id "Brunch"',
      'T:4',
    ]);
    assert.deepEqual(told('?(Oak, ash)'), ['column 8: "ash" can mean 2 concepts', 'T:5', 'T:6']);
    assert.deepEqual(told('?(prat_of(Tree))').slice(0, 2), [
      'column 3: there is no predicate "prat_of"',
      'part of',
    ]);
  });

  it('reads back any query that it writes', () => {
    const terms = fc.array(fc.record({ text: fc.string({ unit: 'binary', maxLength: 6 }) }));
    const signs = fc.array(fc.record({ text: fc.stringMatching(/^[a"\\(),*!? u0]{0,7}$/) }));
    const queries = fc.record({
      ambiguous: fc.boolean(),
      maxDistance: fc.nat(20),
      predicates: signs,
      negated: fc.boolean(),
      concepts: fc.oneof(terms, signs).filter(({ length }) => length > 0),
    });
    const plain = (query) => JSON.stringify(query, [...Object.keys(query).sort(), 'text']);
    const property = fc.property(queries, (query) => {
      assert.equal(plain(parseQuery(formatQuery(query))), plain(query));
    });
    fc.assert(property, { seed: 3 });
  });
});
