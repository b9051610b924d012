import assert from 'node:assert/strict';
import { vocabularyOf } from '../../support/core';

const labelsOf = (concept) => concept.labels.map(({ scope, text }) => `${scope} ${text}`);

describe('the end of an OBO line', () => {
  async function termWith(lines) {
    const { knowledgeBase, problems } = await vocabularyOf(
      `[Term]\nid: X:1{a="b"}\n${lines}\n\n[Term]\nid: X:2\nname: two\n`,
    );
    return { ...knowledgeBase.get('X:1'), problems };
  }

  const names = {
    'gout !comment': 'gout',
    'gout{source="a ! b"} ! comment': 'gout',
    'gout {http://x.org/by="a", c="}"}': 'gout',
    'gout {derived=true}': 'gout',
    'Yahoo\\! fever': 'Yahoo! fever',
    '2-{[(x)methyl]amino}ethanol ! comment': '2-{[(x)methyl]amino}ethanol',
    'gouty \\\narthritis': 'gouty arthritis',
  };
  for (const [written, name] of Object.entries(names)) {
    it(`gives the name in ${JSON.stringify(written)}`, async () => {
      const term = await termWith(`name: ${written}`);
      assert.deepEqual([term.name, term.problems], [name, []]);
    });
  }

  it('warns of a comment that may be a part of the name', async () => {
    const { name, problems } = await termWith('name: Yahoo! fever');
    assert.equal(name, 'Yahoo');
    assert.match(problems[0].message, /"! fever" is a comment/);
  });

  it('ends an id at its qualifiers', async () => {
    const term = await termWith(
      'name: one\nis_a: X:2{source="a b"}\nxref: Y:1{a="b"}\nrelationship: part_of X:2{a="b"}!two',
    );
    assert.deepEqual(
      [term.parents, term.crossReferences, term.relations],
      [['X:2'], ['Y:1'], [{ predicate: 'part_of', target: 'X:2' }]],
    );
  });

  it('leaves out edges that hold only under a condition, or are denied', async () => {
    const term = await termWith(`name: one
is_a: X:2 {gci_filler="T:1", gci_relation="part_of"}
relationship: lacks X:2 {cardinality="0"}
relationship: only X:2 {all_only="true"}
relationship: part_of X:2 {gci_relation="part_of", gci_filler="T:1"}
relationship: has X:2 {cardinality="2", note="gci_relation=x"} ! gci_relation=x
property_value: version 12 xsd:integer`);
    assert.deepEqual([term.parents, term.relations], [[], [{ predicate: 'has', target: 'X:2' }]]);
  });
});

describe("a file's own predicates", () => {
  const PREFIXES = `@prefix : <http://x.org/> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix xl: <http://www.w3.org/2008/05/skos-xl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix obo: <http://purl.obolibrary.org/obo/> .
`;

  it('give labels and parents as subproperties, wherever that is declared', async () => {
    const { knowledgeBase, problems } = await vocabularyOf(`${PREFIXES}
:a a skos:Concept ; :shown "gout" ; :short "GT" ; :structured :label ; :kindOf :b .
:label xl:literalForm "podagra" .
:b a skos:Concept ; skos:prefLabel "arthritis" .
:shown rdfs:subPropertyOf skos:prefLabel .
:short rdfs:subPropertyOf :other .
:other rdfs:subPropertyOf skos:altLabel , :short ; rdfs:label "other" .
:structured rdfs:subPropertyOf xl:altLabel .
:kindOf rdfs:subPropertyOf skos:broader .
`);
    const concept = knowledgeBase.get('http://x.org/a');
    assert.deepEqual(labelsOf(concept), ['name gout', 'exact GT', 'exact podagra']);
    assert.deepEqual(concept.parents, ['http://x.org/b']);
    assert.deepEqual([knowledgeBase.summary.concepts, problems], [2, []]);
  });

  it('give labels as subproperties of "alternative term", in OBO too', async () => {
    const { knowledgeBase } = await vocabularyOf(`[Term]
id: X:1
name: assay
property_value: IAO:0000118 test xsd:string
property_value: lab_word "bead check" xsd:string

[Typedef]
id: lab_word
is_a: IAO:0000118
`);
    const expected = ['name assay', 'exact test', 'exact bead check'];
    assert.deepEqual(labelsOf(knowledgeBase.get('X:1')), expected);
  });

  it('are named if they may hold labels, until they get a trait', async () => {
    const content = `${PREFIXES}:a rdfs:label "gout" ; obo:IAO_0000118 "podagra" ; :P90 "GT" ; :year "1" .
:P90 rdfs:label "lay synonym" .`;
    const { knowledgeBase, problems } = await vocabularyOf(content);
    assert.deepEqual(labelsOf(knowledgeBase.get('http://x.org/a')), ['name gout', 'exact podagra']);
    assert.deepEqual(knowledgeBase.summary.sources[0].unread, [':P90', ':year']);
    assert.match(problems[0].message, /^:P90 may hold labels .*"GT"/);
    for (const trait of ['distinct', 'ignore']) {
      const source = { predicates: { [trait]: [':P90'] } };
      assert.deepEqual((await vocabularyOf(content, { source })).problems, []);
    }
  });

  it('are named in the refusal of a file without standard labels', () =>
    assert.rejects(vocabularyOf(`${PREFIXES}:a :nom "Paris" .`), /texts under :nom; list/));
});

describe('a node of OBO Graphs without a type', () => {
  const graphOf = (nodes, edges = []) => JSON.stringify({ graphs: [{ nodes, edges }] });
  const untyped = [
    { id: 'X:2', lbl: 'arthritis' },
    { id: 'http://x.org/o#layperson', lbl: 'layperson term' },
  ];

  it('is a concept among typed ones only if it has a parent or a child', async () => {
    const nodes = [...untyped, { id: 'X:1', lbl: 'gout', type: 'CLASS' }];
    const edges = [{ sub: 'X:1', pred: 'is_a', obj: 'X:2' }];
    const { knowledgeBase, problems } = await vocabularyOf(graphOf(nodes, edges));
    assert.equal(knowledgeBase.summary.concepts, 2);
    assert.equal(knowledgeBase.get('X:2').name, 'arthritis');
    assert.match(problems[0].message, /1 node with no "type".*#layperson/);
  });

  it('is a concept if no node has a type', async () => {
    assert.equal((await vocabularyOf(graphOf(untyped))).knowledgeBase.summary.concepts, 2);
  });
});
