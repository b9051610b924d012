import assert from 'node:assert/strict';
import { deserialize, serialize } from 'node:v8';
import fc from 'fast-check';
import { expandBraces } from '../../../src/kb/braces';
import { compileKnowledgeBase } from '../../../src/kb/compile';
import { createConcept } from '../../../src/kb/concept';
import { ConceptTable } from '../../../src/kb/conceptTable';
import { KnowledgeBase } from '../../../src/kb/knowledgeBase';
import { Schema } from '../../../src/kb/schema';
import { applyEdgeTraits } from '../../../src/kb/traits';
import { QUIET } from '../../../src/util/jobContext';
import { vocabularyOf } from '../../support/core';

const NODES = [0, 1, 2, 3, 4, 5];

/** Adds what the traits imply until nothing changes. */
function slowClosure(pairs, traits) {
  const edges = new Set(
    pairs.map(([a, b]) => (traits.includes('inverted') ? `${b}${a}` : `${a}${b}`)),
  );
  for (let size = -1; size !== edges.size;) {
    size = edges.size;
    for (const [a, b] of [...edges]) {
      if (traits.includes('symmetric')) {
        edges.add(b + a);
      }
      for (const c of NODES) {
        if (traits.includes('transitive') && edges.has(b + c)) {
          edges.add(a + c);
        }
      }
    }
  }
  return traits.includes('ignore') ? [] : [...edges];
}

function graphOf(relations) {
  const byId = new Map(
    NODES.map((node) => [`${node}`, createConcept(`${node}`, { relations: [] })]),
  );
  const settings = { path: 'kb', predicates: {} };
  for (const [predicate, { pairs, traits }] of Object.entries(relations)) {
    traits.forEach((trait) => (settings.predicates[trait] ??= []).push(predicate));
    for (const [a, b] of pairs) {
      const concept = byId.get(`${a}`);
      if (predicate === 'is_a') {
        concept.parents.push(`${b}`);
      } else {
        concept.relations.push({ predicate, target: `${b}` });
      }
    }
  }
  const concepts = ConceptTable.of(byId.values());
  const predicates = applyEdgeTraits(concepts, Object.keys(relations), new Schema(settings));
  const source = { settings, concepts, predicates, prefixes: [], summary: {} };
  return new KnowledgeBase(deserialize(serialize(compileKnowledgeBase([source], [], QUIET)))).graph;
}

describe('the graph', () => {
  it('has the edges of a slow closure, under any traits', () => {
    const node = fc.constantFrom(...NODES);
    const relation = fc.record({
      pairs: fc.array(fc.tuple(node, node), { maxLength: 8 }),
      traits: fc.subarray(['ignore', 'inverted', 'symmetric', 'transitive']),
    });
    const property = fc.property(
      fc.record({ is_a: relation, p: relation, q: relation }),
      (relations) => {
        const expected = Object.entries(relations).flatMap(([predicate, { pairs, traits }]) => {
          const all = predicate === 'is_a' ? [...traits, 'transitive'] : traits;
          return slowClosure(pairs, all).map((pair) => predicate + pair);
        });
        const graph = graphOf(relations);
        const from = NODES.flatMap((a) =>
          graph.edgesFrom(a).map((edge) => `${edge.predicate}${a}${edge.target}`),
        );
        const to = NODES.flatMap((b) =>
          graph.edgesTo(b).map((edge) => `${edge.predicate}${edge.source}${b}`),
        );
        assert.deepEqual(from.sort(), expected.sort());
        assert.deepEqual(to.sort(), expected);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('gives direct parents and children, and warns of a parent that is missing', async () => {
    const { knowledgeBase, problems } = await vocabularyOf(
      'id,name,parents\nA1,plant,Z9\nA2,tree,A1\nA3,oak,A2\n',
    );
    const { graph } = knowledgeBase;
    assert.deepEqual([graph.parentsOf(2), graph.childrenOf(0), graph.roots()], [[1], [1], [0]]);
    assert.match(problems[0].message, /1 parent .* Z9/);
  });
});

describe('braces', () => {
  const CASES = {
    'gr{a,e}y{,s}': ['gray', 'grays', 'grey', 'greys'],
    'a{b}': ['ab'],
    'a{}b': ['ab'],
    '{1..3}': ['1..3'],
    'x,y': ['x,y'],
    'a\\{b\\}\\': ['a{b}'],
    '': [''],
    '{x{1,2},y}': ['x1', 'x2', 'y'],
    '{x,y{1,2}}': ['x', 'y1', 'y2'],
    '{x{1,2}z,y}': ['x1z', 'x2z', 'y'],
  };
  for (const [label, value] of Object.entries(CASES)) {
    it(`expands "${label}"`, () => assert.deepEqual(expandBraces(label), { value }));
  }

  it('loses only the labels that are unbalanced or too many', async () => {
    const { knowledgeBase, problems } = await vocabularyOf(
      `C1||gr{a,e}y|a}|{a|${'{a,b}'.repeat(40)}\n`,
      {
        source: { expandBraces: true },
      },
    );
    const { name, labels } = knowledgeBase.get('C1');
    assert.deepEqual([name, ...labels.map(({ text }) => text)], ['gray', 'gray', 'grey']);
    assert.equal(knowledgeBase.summary.sources[0].skipped, 3);
    assert.match(problems[2].message, /more than 10,000/);
  });
});

describe('colliding labels', () => {
  // After closure, A has 3 edges and B has 4. They share tree and plant: 2 of 3.
  const TABLE = `id,name,synonyms,parents
P,plant,,\nT,tree,,P\nX,timber,ALL,\nY,shrub,all,\nZ,weed,,
A,red oak,Oak,T|X\nB,white oak,oak,T|Y|Z\n`;
  const load = async (collisions, table = TABLE) =>
    (await vocabularyOf(table, { source: { collisions } })).knowledgeBase;
  const withheld = (knowledgeBase) =>
    ['A', 'B', 'X', 'Y'].flatMap((id) =>
      knowledgeBase
        .get(id)
        .labels.filter((label) => label.withheld)
        .map(({ text }) => text),
    );

  for (const [policy, labels, size] of [
    ['split', [], 7],
    ['discard', ['Oak', 'oak'], 7],
    ['merge', ['Oak', 'oak'], 8],
    [0.66, ['Oak', 'oak'], 8],
    [0.67, [], 7],
  ]) {
    it(`follows the policy ${policy}`, async () => {
      const knowledgeBase = await load(policy);
      assert.deepEqual(withheld(knowledgeBase), labels);
      assert.deepEqual([knowledgeBase.size, knowledgeBase.summary.concepts], [size, 7]);
    });
  }

  it('gives a merged concept its members and their common edges', async () => {
    const { members, parents, labels } = (await load('merge')).get('merged:A&B');
    assert.deepEqual([members, parents], [['A', 'B'], ['T']]);
    assert.ok(labels.every((label) => !label.withheld));
  });

  it('never takes a real id', async () => {
    const knowledgeBase = await load('merge', `${TABLE}merged:A&B,impostor,,\n`);
    assert.equal(knowledgeBase.get('merged:A&B').name, 'impostor');
    assert.deepEqual(knowledgeBase.get('merged:A&B&').members, ['A', 'B']);
  });

  it('fails with the label and its concepts', async () => {
    await assert.rejects(load('fail'), /"Oak" belongs to A, B/);
  });
});
