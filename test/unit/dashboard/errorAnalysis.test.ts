import assert from 'node:assert/strict';
import fc from 'fast-check';
import {
  analyzeDisparities,
  analyzeTree,
  pathOf,
} from '../../../src/dashboard/page/analysis/analysis';
import { parseChoices } from '../../../src/dashboard/page/analysis/choices';
import { listClusters } from '../../../src/dashboard/page/analysis/clusterList';
import { showClusterErrors, sourceOfSystem } from '../../../src/dashboard/page/analysis/source';
import { listSubgroups, verdictOf } from '../../../src/dashboard/page/analysis/subgroupList';
import { layOutTree, LINE_HEIGHT } from '../../../src/dashboard/page/analysis/treeLayout';
import { growTree } from '../../../src/evaluate/clusters/tree';
import { collectCorpus } from '../../../src/evaluate/corpus';
import { evaluate } from '../../../src/evaluate/evaluate';
import { linkTo } from '../../../src/model/mention';
import { reportOf } from './support';

const TEXT = 'heart attack gout GOUT podagra cold flu rash';

function corpus(links, documentIds) {
  const mentions = Object.entries(links).map(([words, id]) => {
    const start = TEXT.indexOf(words);
    return {
      spans: [{ start, end: start + words.length }],
      link: linkTo(id),
      meanings: [],
      status: 'REVIEWED',
    };
  });
  return collectCorpus(
    'side',
    documentIds.map((id) => ({ id, text: TEXT, sections: [], mentions })),
  );
}

/** A shifted span, a wrong link that splits G and merges it with C, a missed and a spurious span. */
async function open(documentIds = ['d'], passes = (_item) => true) {
  const gold = {
    'heart attack': 'X:H',
    gout: 'X:G',
    GOUT: 'X:G',
    podagra: 'X:G',
    cold: 'X:C',
    flu: 'X:C',
  };
  const run = { attack: 'H', gout: 'G', GOUT: 'C', podagra: 'G', cold: 'C', rash: 'G' };
  const sides = [await corpus(gold, documentIds), await corpus(run, documentIds)];
  const options = { details: ['causes', 'clusters'], ignorePrefixes: true };
  const [system] = evaluate(sides[0], [sides[1]], options).systems;
  const shown = [];
  const source = sourceOfSystem(
    system,
    (index) => passes(system.cases[index]),
    (_label, indexes) => shown.push(indexes.map((index) => system.cases[index].context.mention)),
  );
  return { source, shown };
}

describe('drilling down from clusters, trees and disparities to errors', () => {
  // Clusters are in the order of their ids.
  const [C, G, H] = [0, 1, 2];

  it('counts a shifted span as two rows and lists it as one case', async () => {
    const { source, shown } = await open();
    const { nodes, show } = analyzeTree(source, parseChoices({}));
    assert.equal(nodes[0].value, 5 / 8);
    show('', nodes[0].rows);
    assert.deepEqual(shown, [['heart attack', 'GOUT', 'flu', 'rash']]);
  });

  it('does not explain errors by a class that only the gold gives', async () => {
    const featuresWith = async (system, target) => {
      const report = await reportOf('[a|A|X] [b|B|Y] c', system, {
        details: ['causes', 'clusters'],
      });
      const source = sourceOfSystem(
        report,
        () => true,
        () => undefined,
      );
      return analyzeTree(source, parseChoices({ target })).featureNames.includes('class');
    };
    assert.equal(await featuresWith('[a|A] [b|B] [c|C]', 'error'), false);
    assert.equal(await featuresWith('[a|A] [b|B] [c|C]', 'wrong_link'), true);
    assert.equal(await featuresWith('[a|A|X] [b|B|Y] [c|C|X]', 'error'), true);
  });

  it('lists only the errors of the chosen kind', async () => {
    const { source, shown } = await open();
    for (const target of ['missed', 'spurious', 'wrong_link']) {
      const { rows, show } = analyzeDisparities(source, parseChoices({ target }));
      show('', rows);
    }
    assert.deepEqual(shown, [['heart attack', 'flu'], ['heart attack', 'rash'], ['GOUT']]);
  });

  it('tells what was split off from what was merged in and what was missed', async () => {
    const { source, shown } = await open();
    showClusterErrors(source, '', [G], 'split');
    showClusterErrors(source, '', [G], 'merged');
    showClusterErrors(source, '', [C], 'merged');
    source.mentions.showMissed(C);
    assert.deepEqual(shown, [['GOUT'], ['GOUT', 'rash'], ['GOUT'], ['flu']]);
  });

  it('lists the right mentions where a number has no errors behind it', async () => {
    const { source, shown } = await open(['d'], (item) => item.context.mention !== 'flu');
    showClusterErrors(source, '', [C], 'split');
    assert.deepEqual(shown, [['cold']]);
  });

  it('leaves out what the filters leave out', async () => {
    const passes = (item) => item.documentId === 'b' && /gout/i.test(item.context.mention);
    const { source, shown } = await open(['a', 'b'], passes);
    assert.deepEqual(source.clusters, [G]);
    assert.equal(analyzeTree(source, parseChoices({})).nodes[0].value, 1 / 2);
    const choices = parseChoices({ rows: 'clusters', estimator: 'b_cubed_recall' });
    const { byFeature, rows, show } = analyzeDisparities(source, choices);
    // Four of G's six mentions are with four, and two are with two.
    assert.ok(Math.abs(byFeature[0].baseline.value - (4 * 4 + 2 * 2) / 36) < 1e-12);
    show('', rows);
    assert.deepEqual(shown, [['GOUT']]);
  });

  it('can weigh documents equally', async () => {
    const passes = (item) => item.documentId === 'a' || item.context.mention === 'cold';
    const { source } = await open(['a', 'b'], passes);
    const { nodes } = analyzeTree(source, parseChoices({ mentionWeighting: 'document' }));
    assert.ok(Math.abs(nodes[0].value - (5 / 8 + 0) / 2) < 1e-12);
  });

  it('sorts and searches clusters', async () => {
    const { source } = await open();
    const list = (choices) =>
      listClusters(source.report.clusters, source.clusters, parseChoices(choices));
    assert.deepEqual(list({}), [G, C, H]);
    assert.deepEqual(list({ sortBy: 'unpredicted' }), [C, H, G]);
    assert.deepEqual(list({ sortBy: 'name', descending: false }), [C, G, H]);
    assert.deepEqual(list({ search: ' COL' }), [C]);
  });

  it('gives a reason for each subgroup that it hides', async () => {
    const { source } = await open();
    const choices = parseChoices({ feature: 'case', smallestGroup: 2 });
    const { shown, hidden } = listSubgroups(analyzeDisparities(source, choices));
    assert.deepEqual(
      shown.map(({ label }) => label),
      ['case = lower'],
    );
    assert.deepEqual(
      hidden.map(({ reason, subgroups }) => [reason, subgroups[0].label]),
      [['with fewer than 2 mentions', 'case = upper']],
    );
  });

  it('calls a subgroup worse only beyond its error bar', () => {
    const group = { interval: [0.4, 0.6] };
    const verdicts = (worst) => [0.3, 0.5, 0.7].map((whole) => verdictOf(group, whole, worst));
    assert.deepEqual(verdicts('highest'), ['worse', 'unclear', 'better']);
    assert.deepEqual(verdicts('lowest'), ['better', 'unclear', 'worse']);
  });

  it('keeps valid saved settings and resets invalid ones', () => {
    const { depth, shape, excluded } = parseChoices({ depth: 99, shape: 'treemap', excluded: 7 });
    assert.deepEqual([depth, shape, excluded], [3, 'treemap', []]);
    for (const saved of [undefined, null, 'text', []]) {
      assert.deepEqual(parseChoices(saved), parseChoices({}));
    }
  });
});

describe('the labels of a tree', () => {
  const measure = (text) => 6 * text.length;

  it('name only the tightest bound on each side', () => {
    const nodes = growTree(
      [0, 100, 110, 111],
      [{ name: 'x', kind: 'number', values: [1, 2, 3, 4] }],
    );
    const pathTo = (row) =>
      pathOf(
        { nodes, noun: 'mention' },
        nodes.findLastIndex(({ rows }) => rows.includes(row)),
      );
    assert.deepEqual([0, 1, 2, 3].map(pathTo), ['x ≤ 1', 'x > 1, x ≤ 2', 'x > 2, x ≤ 3', 'x > 3']);
  });

  /** Separating axis test: two rectangles are apart if their projections on some axis are. */
  function areApart(a, b) {
    const reach = ({ angle, lines }, axis) =>
      (Math.max(...lines.map(measure)) * Math.abs(Math.cos(angle - axis)) +
        lines.length * LINE_HEIGHT * Math.abs(Math.sin(angle - axis))) /
      2;
    const distance = (axis) =>
      Math.abs((a.x - b.x) * Math.cos(axis) + (a.y - b.y) * Math.sin(axis));
    const axes = [a, b].flatMap(({ angle }) => [angle, angle + Math.PI / 2]);
    return axes.some((axis) => distance(axis) >= reach(a, axis) + reach(b, axis));
  }

  for (const shape of ['sunburst', 'treemap', 'links']) {
    it(`never overlap in the ${shape} chart`, () => {
      const rows = fc.array(fc.tuple(fc.nat(9), fc.integer({ min: 1, max: 50 })), {
        minLength: 1,
        maxLength: 60,
        size: 'max',
      });
      const property = fc.property(rows, fc.integer({ min: 260, max: 1200 }), (pairs, width) => {
        const feature = { name: 'length', kind: 'number', values: [...pairs.keys()] };
        const weights = pairs.map(([, weight]) => weight);
        const nodes = growTree(
          pairs.map(([value]) => value),
          [feature],
          { depth: 6, weights },
        );
        const wordsOf = (node) => ({
          condition: nodes[node].label || 'All',
          value: '12.5%',
          count: '9',
        });
        const { marks } = layOutTree(nodes, shape, { width, height: 560, measure, wordsOf });
        assert.equal(marks.length, nodes.length);
        assert.ok(marks[0].label);
        const labels = marks.flatMap(({ label }) => label ?? []);
        assert.ok(labels.every((a, at) => labels.slice(at + 1).every((b) => areApart(a, b))));
      });
      fc.assert(property, { seed: 1, numRuns: 40 });
    });
  }
});
