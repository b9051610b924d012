import assert from 'node:assert/strict';
import { Input } from '../../../src/io/input';
import { jsonItems } from '../../../src/kb/readers/jsonItems';
import { collect, vocabularyOf } from '../../support/core';

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';
const PREFIXES = `@prefix e: <http://e/x/> . @prefix rdfs: <${RDFS}> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix xl: <http://www.w3.org/2008/05/skos-xl#> .
`;
const turtle = (lines, source = {}) => vocabularyOf(PREFIXES + lines.join('\n'), { source });
const xml = (body, doctype = '') =>
  `<?xml version="1.0"?>\n${doctype}\n<rdf:RDF xmlns:rdf="${RDF}" xmlns:rdfs="${RDFS}">\n${body}\n</rdf:RDF>`;
const labelled = (id, label) =>
  `<rdf:Description rdf:about="${id}"><rdfs:label>${label}</rdfs:label></rdf:Description>`;

function edges(knowledgeBase, id) {
  return knowledgeBase.graph
    .edgesFrom(knowledgeBase.indexOf(id))
    .map(({ predicate, target }) => `${predicate} ${knowledgeBase.conceptAt(target).name}`)
    .sort();
}

describe('SKOS', () => {
  const THESAURUS = [
    'e:oak a skos:Concept ; skos:prefLabel "Eiche"@de .',
    'e:oak skos:prefLabel "oak"@en-GB ; skos:definition "A tree."@en, "Ein Baum."@de .',
    'e:oak xl:altLabel e:l1 ; skos:hiddenLabel "oke" ; skos:exactMatch <http://f/1> .',
    'e:l1 xl:literalForm "Quercus"@la .',
    'e:tree a skos:Concept ; skos:prefLabel "tree"@en ; skos:narrower e:oak .',
    'e:alone a skos:Concept ; skos:prefLabel "hermit"@en .',
    'e:all a skos:ConceptScheme ; skos:prefLabel "Plants" .',
    '[] a skos:Concept ; skos:prefLabel "nobody" .',
  ];

  it('needs no configuration, and counts what is no concept', async () => {
    const { knowledgeBase, problems } = await turtle(THESAURUS);
    const { id, name, definition, labels, parents, crossReferences } = knowledgeBase.get('e:oak');
    assert.deepEqual(
      [id, name, definition, parents, crossReferences],
      ['http://e/x/oak', 'oak', 'A tree.', ['http://e/x/tree'], ['http://f/1']],
    );
    assert.deepEqual(labels, [
      { text: 'oak', scope: 'name', language: 'en-gb' },
      { text: 'Eiche', scope: 'name', language: 'de' },
      { text: 'Quercus', scope: 'exact', language: 'la' },
      { text: 'oke', scope: 'related' },
    ]);
    assert.equal(knowledgeBase.summary.concepts, 3);
    assert.equal(knowledgeBase.summary.sources[0].leftOut['blank nodes with a label'], 1);
    assert.deepEqual(problems, []);
  });

  // https://github.com/inception-project/inception/issues/5070
  it('keeps a concept that has no edge', async () => {
    const { knowledgeBase } = await turtle(THESAURUS);
    const roots = knowledgeBase.graph.roots().map((root) => knowledgeBase.conceptAt(root).name);
    assert.deepEqual(roots, ['hermit', 'tree']);
  });

  it('reads the chosen languages, in whichever order the triples come', async () => {
    const source = { languages: ['de', 'en'] };
    const oak = (await turtle(THESAURUS, source)).knowledgeBase.get('e:oak');
    assert.deepEqual([oak.name, oak.definition], ['Eiche', 'Ein Baum.']);
    assert.deepEqual(
      oak.labels.map(({ text }) => text),
      ['Eiche', 'oak', 'oke'],
    );
    assert.deepEqual(
      (await turtle(THESAURUS.toReversed(), source)).knowledgeBase.get('e:oak'),
      oak,
    );
  });
});

describe('relations', () => {
  it('come from OWL restrictions, with declared traits', async () => {
    const partOf = (whole) =>
      `rdfs:subClassOf [ owl:onProperty e:p ; owl:someValuesFrom e:${whole} ]`;
    const { knowledgeBase } = await turtle([
      `e:a a owl:Class ; rdfs:label "nail" ; ${partOf('b')} .`,
      `e:b a owl:Class ; rdfs:label "finger" ; ${partOf('c')} .`,
      'e:c a owl:Class ; rdfs:label "hand" ; rdfs:subClassOf owl:Thing .',
      'e:p a owl:TransitiveProperty ; rdfs:label "part of" .',
    ]);
    assert.deepEqual(edges(knowledgeBase, 'e:a'), ['http://e/x/p finger', 'http://e/x/p hand']);
    for (const name of ['part_of', 'p', 'e:p', 'http://e/x/p']) {
      assert.deepEqual(knowledgeBase.graph.predicatesNamed(name), ['http://e/x/p']);
    }
    for (const name of ['is_a', 'isa', 'broader', 'subClassOf', `${RDFS}subClassOf`]) {
      assert.deepEqual(knowledgeBase.graph.predicatesNamed(name), ['is_a']);
    }
  });

  it('come from OBO relationships, with the traits of their typedef', async () => {
    const { knowledgeBase } = await vocabularyOf(
      '[Term]\nid: X:1\nname: left\nrelationship: near X:2 ! right\n[Term]\nid: X:2\nname: right\n' +
        '[Typedef]\nid: near\nis_symmetric: true\n',
    );
    assert.deepEqual(edges(knowledgeBase, 'X:2'), ['near left']);
  });
});

describe('traits of labels', () => {
  it('give names, labels and rules in a plain graph, and warn of a misspelling', async () => {
    const predicates = {
      name: ['title'],
      distinct: ['e:word'],
      ambiguous: ['short'],
      rule: ['when'],
      ignore: ['e:typo', 'see'],
    };
    const { knowledgeBase, problems } = await turtle(
      [
        'e:a e:title "The Oak" ; e:word "oak" ; e:short "O" ; e:when "true" ; e:see e:b ; e:in e:c .',
      ],
      { predicates },
    );
    const { name, labels, rule, relations } = knowledgeBase.get('e:a');
    assert.deepEqual([name, rule], ['The Oak', 'true']);
    assert.deepEqual(labels, [
      { text: 'The Oak', scope: 'name', withheld: true },
      { text: 'O', scope: 'exact', ambiguous: true },
      { text: 'oak', scope: 'exact' },
    ]);
    assert.deepEqual(relations, [{ predicate: 'http://e/x/in', target: 'http://e/x/c' }]);
    assert.equal(knowledgeBase.summary.unlabelled, 1);
    assert.match(
      problems.map(({ message }) => message).join(),
      /^[^,]*e:typo, which never occurs[^,]*$/,
    );
  });
});

describe('syntax errors in RDF', () => {
  it('skip only that line of N-Triples', async () => {
    const line = (id) => `<http://e/${id}> <${RDFS}label> "label ${id}" .\n`;
    const { knowledgeBase, problems } = await vocabularyOf(
      `${line(1)}<http://e/2> "oops\n${line(3)}`,
    );
    assert.equal(knowledgeBase.summary.concepts, 2);
    assert.deepEqual(
      problems.map(({ line }) => line),
      [2],
    );
  });

  it('stop Turtle and RDF/XML, with the line', async () => {
    await assert.rejects(turtle(['e:a rdfs:label "a" .', 'e:b nope:x "b" .']), /kb:5: .*nope/);
    await assert.rejects(turtle(['e:a rdfs:label "a" ;']), /kb:4: not valid Turtle/);
    await assert.rejects(vocabularyOf(xml('<rdf:Description></wrong>')), /kb:4: /);
    await assert.rejects(
      vocabularyOf(xml(labelled('a', 'oak')).slice(0, -10)),
      /kb:5: .*ends before/,
    );
  });
});

describe('XML entities', () => {
  const doctype = (entities) => `<!DOCTYPE rdf:RDF [${entities}]>`;

  it('may build on each other', async () => {
    const entities = doctype('<!ENTITY a "http://e/"><!ENTITY b "&a;x#">');
    const { knowledgeBase } = await vocabularyOf(xml(labelled('&b;1', 'oak'), entities));
    assert.equal(knowledgeBase.conceptAt(0).id, 'http://e/x#1');
  });

  it('are refused if external or explosive', async () => {
    const load = (label, entities) => vocabularyOf(xml(labelled('a', label), doctype(entities)));
    await assert.rejects(load('&x;', '<!ENTITY x SYSTEM "other.txt">'), /never loaded/);
    const levels = [1, 2, 3, 4, 5].map((n) => `<!ENTITY e${n} "${`&e${n - 1};`.repeat(10)}">`);
    await assert.rejects(load('&e5;', `<!ENTITY e0 "ha">${levels.join('')}`), /expands to over/);
    await assert.rejects(
      load('&x;'.repeat(5000), `<!ENTITY x "${'a'.repeat(999)}">`),
      /times its size/,
    );
  });
});

describe('OBO Graphs', () => {
  it('loses only a bad node, and refuses a cut file', async () => {
    const json = '{"graphs":[{"nodes":[\n{"id":"X:1","lbl":"oak"},\n{"lbl":"no id"}]}]}';
    const { knowledgeBase, problems } = await vocabularyOf(json);
    assert.equal(knowledgeBase.get('X:1').name, 'oak');
    assert.deepEqual(
      problems.map(({ line }) => line),
      [3],
    );
    await assert.rejects(vocabularyOf(json.slice(0, -3)), /kb:3: .*ends before/);
  });

  it('is not taken for a table when a comment stands above it', async () => {
    const json =
      '# saved today\n{"graphs": [{"nodes": [{"id": "X:1", "lbl": "oak"}], "edges": []}]}\n';
    await assert.rejects(vocabularyOf(json), /not a knowledge base/);
  });

  it('is cut into the same items wherever its chunks end', async () => {
    const nodes = Array.from({ length: 20_000 }, (_, n) => ({ id: `"}\\${n}`, in: [{}] }));
    const bytes = Buffer.from(JSON.stringify({ nodes }));
    async function* chunks() {
      for (let start = 0; start < bytes.length; start += 997) {
        yield await Promise.resolve(bytes.subarray(start, start + 997));
      }
    }
    const input = await Input.fromStream('kb', chunks(), { report: () => assert.fail() });
    const items = await collect(jsonItems(input, 2));
    assert.deepEqual(
      items.map(({ json }) => JSON.parse(json)),
      nodes,
    );
  });
});
