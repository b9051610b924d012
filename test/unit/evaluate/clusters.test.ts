import assert from 'node:assert/strict';
import path from 'node:path';
import fc from 'fast-check';
import { clusterReport } from '../../../src/evaluate/clusters/clusterReport';
import { clusterDisparities } from '../../../src/evaluate/clusters/disparities';
import { partsOf } from '../../../src/evaluate/clusters/parts';
import { subgroupsOf } from '../../../src/evaluate/clusters/subgroups';
import { growTree } from '../../../src/evaluate/clusters/tree';
import { assertClose, itMatchesErEvaluation } from './clustersOracle';

/** "ab c" puts the records a and b into the cluster "ab", and c into "c". */
const clustering = (text) =>
  new Map(text.split(' ').flatMap((cluster) => [...cluster].map((record) => [record, cluster])));
const score = (reference, prediction, options) =>
  clusterReport(clustering(reference), clustering(prediction), options);

describe('clusters', () => {
  for (const name of ['01-tiny', '02-na-unshared']) {
    itMatchesErEvaluation(path.join(__dirname, '../../fixtures/er-evaluation', name));
  }

  it('says how a cluster was split and merged, and which records it has', () => {
    const report = score('abc de', 'abdx c e');
    assert.deepEqual(partsOf(report, 0), [
      { predicted: 0, shared: 2, foreign: [{ cluster: 1, shared: 1 }], unreferenced: 1 },
      { predicted: 1, shared: 1, foreign: [], unreferenced: 0 },
    ]);
    assert.deepEqual(
      report.records.id.filter((_, row) => report.records.cluster[row] === 1),
      ['d', 'e'],
    );
  });

  it('leans towards recall with a beta above 1, in metrics and estimates alike', () => {
    // Precision is 1 and recall 1/3, so F2 is 5/13.
    const { metrics, estimators } = score('abc', 'ab c', { beta: 2 });
    assertClose([metrics.pairwise_f, estimators.uniform.pairwise_f.value], [5 / 13, 5 / 13]);
  });

  it('aligns weights and features by id, and keeps subgroups that have no error bar', () => {
    const byCluster = new Map(Object.entries({ fg: 1 / 2, de: 1 / 2, abc: 1 / 3 }));
    const kind = { name: 'kind', kind: 'category', values: ['y', 'x', 'x'] };
    const report = score('abc de fg', 'ab c de f g', {
      weights: { name: 'weights', byCluster },
      features: { ids: ['fg', 'abc', 'de'], features: [kind] },
    });
    assert.deepEqual(report.estimators.supplied, report.estimators.cluster_size);
    const { subgroups, hidden } = clusterDisparities(report, 'kind', { weighting: 'supplied' });
    assertClose(subgroups, [{ label: 'kind = x', rows: [0, 1] }]);
    assertClose(hidden, [{ label: 'kind = y', rows: [2], value: 0 }]);
  });

  it('gives no pairwise score to a subgroup without pairs', () => {
    const { hidden } = clusterDisparities(score('a b cd ef', 'a b cd ef'), 'size');
    assertClose(hidden, [{ label: 'size = 1', count: 2, value: null }]);
  });

  it('counts pairs as a slow count does, survives JSON, and ignores the order of input', () => {
    const cluster = fc.constantFrom('a', 'b', 'c', null);
    const property = fc.property(fc.array(fc.tuple(cluster, cluster)), (rows) => {
      const sides = [0, 1].map((side) => rows.map((row, record) => [`r${record}`, row[side]]));
      const report = clusterReport(...sides.map((side) => new Map(side)));
      const reversed = clusterReport(...sides.map((side) => new Map(side.toReversed())));
      assert.deepEqual(JSON.parse(JSON.stringify(reversed)), report);
      const shared = rows
        .map(([reference, prediction], record) => [reference, prediction ?? record])
        .filter(([reference]) => reference !== null);
      const pairs = shared.flatMap((a, place) => shared.slice(0, place).map((b) => [a, b]));
      const alike = pairs.filter(([a, b]) => (a[0] === b[0]) === (a[1] === b[1]));
      if (pairs.length > 0) {
        assertClose(report.metrics.rand_score, alike.length / pairs.length);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe('error trees and subgroups', () => {
  const number = (values) => ({ name: 'n', kind: 'number', values });
  const branches = (nodes) => nodes.slice(1).map(({ label, rows }) => `${label}: ${rows}`);

  it('names categories, and leaves out rows without a target', () => {
    const feature = { name: 'class', kind: 'category', values: ['A', 'B', 'C', null, 'B'] };
    assert.deepEqual(branches(growTree([0, 1, 0, 0, null], [feature])), [
      'class ≠ B: 0,2,3',
      'class = B: 1',
    ]);
    assert.deepEqual(growTree([null], [number([1])]), []);
  });

  it('does not take a missing number for -1', () => {
    assert.deepEqual(branches(growTree([0, 1, 0], [number([-1, null, -4])])), [
      'n is missing: 1',
      'n is known: 0,2',
    ]);
  });

  it('keeps leaves as large as asked', () => {
    const nodes = growTree([1, 0, 0, 0], [number([1, 2, 3, 4])], { minRows: 2, depth: Infinity });
    assert.deepEqual(branches(nodes), ['n ≤ 2: 0,1', 'n > 2: 2,3']);
  });

  it('cuts a number of many values into ranges, without parting equal values', () => {
    const values = [1, 1, 1, 1, 1, 1, 2, 3, 4, 5, 6, 7, 8, 9, null];
    assert.deepEqual(
      subgroupsOf(number(values), [...values.keys()]).map(({ label }) => label),
      ['n = 1', 'n 2 to 3', 'n 4 to 5', 'n 6 to 7', 'n 8 to 9', 'n is missing'],
    );
  });
});
