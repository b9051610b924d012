import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { clusterDisparities } from '../../../src/evaluate/clusters/disparities';
import { recordErrors } from '../../../src/evaluate/clusters/errors';
import { clusterJson } from '../../../src/evaluate/clusters/json';
import { clusterTree } from '../../../src/evaluate/clusters/tree';
import { clusterReportOfFiles } from '../../../src/workspace/tasks/clusters';

/** Checks every value that `expected` has. */
export function assertClose(actual, expected, where = '') {
  const isStd = where.endsWith('.std');
  if (isStd && expected === null && actual !== null) {
    // Rounding can take ER-Evaluation's variance of 0 below 0, and so make its root NaN.
    assert.ok(actual < 1e-7, `${where}: ${actual}`);
  } else if (typeof expected === 'number') {
    const isClose =
      typeof actual === 'number' && Math.abs(actual - expected) <= (isStd ? 1e-7 : 1e-9);
    assert.ok(isClose, `${where}: ${actual} is not ${expected}`);
  } else if (typeof expected === 'object' && expected !== null) {
    assert.equal(actual?.length, expected.length, where);
    Object.keys(expected).forEach((key) =>
      assertClose(actual[key], expected[key], `${where}.${key}`),
    );
  } else {
    assert.equal(actual, expected, where);
  }
}

function columnName({ feature, category }) {
  return category === undefined ? feature : `${feature}_${category ?? 'nan'}`;
}

/** Below a tie that went the other way, the trees cannot be compared. */
function assertSameTree(nodes, tree, index = 0, expectedIndex = 0) {
  const node = nodes[index];
  const expected = tree.nodes[expectedIndex];
  const { n_samples, weight, value, impurity } = expected;
  assertClose({ ...node, n_samples: node.rows.length }, { n_samples, weight, value, impurity });
  if (tree.tie_free && !tree.nodes.some((other) => other.pure_node_split)) {
    assert.equal(index, expected.id);
  }
  if (!expected.feature || expected.pure_node_split) {
    assert.deepEqual(node.children, []);
    return;
  }
  const split = [columnName(node.split), node.split.threshold];
  if (split.join() !== [expected.feature, expected.threshold].join()) {
    const ties = expected.tied_with.map((tie) => Object.values(tie).join());
    assert.ok(ties.includes(split.join()), `${split} is not among ${ties.join(' ')}`);
    return;
  }
  [expected.left, expected.right].forEach((child, side) => {
    assert.equal(tree.nodes[child].label, `${split[0]} ${'≤>'[side]} ${split[1].toFixed(2)}`);
    assertSameTree(nodes, tree, node.children[side], child);
  });
}

/** The folder holds inputs and what ER-Evaluation 2.3.0 gave for them. */
export function itMatchesErEvaluation(folder) {
  describe(path.basename(folder), () => {
    const file = (name) => path.join(folder, name);
    const expected = JSON.parse(readFileSync(file('expected.json'), 'utf8'));
    const context = { report: (problem) => assert.fail(problem.message), progress() {} };
    // Only where a record lacks a prediction does ER-Evaluation's way need an option.
    const dropUnassigned = path.basename(folder).endsWith('na-unshared');
    const request = {
      prediction: file('prediction.csv'),
      names: file('names.csv'),
      dropUnassigned,
    };
    let report;
    before(async () => {
      const own = { reference: file('reference.csv'), features: file('features.csv') };
      report = await clusterReportOfFiles({ ...request, ...own }, context);
    });

    for (const key of ['per_cluster', 'metrics', 'estimators', 'summary_estimators', 'summary']) {
      it(key, () => {
        const json = clusterJson(report, { trees: [], disparities: [] });
        assertClose(json[key], expected[key], key);
      });
    }

    if (expected.per_record) {
      it('per_record', () => {
        const rows = new Map(recordErrors(report).map((row) => [row.record_id, row]));
        const ids = expected.per_record.record_id;
        assert.equal(rows.size, ids.length);
        for (const [column, values] of Object.entries(expected.per_record)) {
          assert.deepEqual(
            ids.map((id) => rows.get(id)[column]),
            values,
          );
        }
      });
    }

    if (expected.metrics_full_reference) {
      it('metrics_full_reference', async () => {
        const reference = file('reference-full.csv');
        const { metrics } = await clusterReportOfFiles({ ...request, reference }, context);
        assertClose(metrics, expected.metrics_full_reference);
      });
    }

    it('disparities', () => {
      for (const { feature, weights, estimator, ...wanted } of expected.disparities) {
        const found = clusterDisparities(report, feature, { estimator, weighting: weights });
        const count = found.baseline.count + report.unscored.id.length;
        assertClose({ ...found.baseline, count }, wanted.baseline, 'baseline');
        const all = [...found.subgroups, ...found.hidden];
        assert.equal(all.length, wanted.subgroups.length);
        for (const subgroup of wanted.subgroups) {
          const own = all.find(({ group }) => group === subgroup.group);
          const shaped = { ...own, count: own.count + own.unscored, diff: own.difference };
          assertClose(shaped, subgroup, subgroup.group);
        }
        // Those with a std of 0 may be hidden there, and equal differences are in any order.
        const byGroup = new Map(wanted.subgroups.map((own) => [own.group, own]));
        const shown = found.subgroups.filter(({ group }) => byGroup.get(group).std !== null);
        assertClose(
          shown.slice(0, 10).map(({ difference }) => difference),
          wanted.shown_top_to_bottom.map((group) => byGroup.get(group).diff),
        );
      }
    });

    it('trees', () => {
      for (const tree of expected.trees) {
        const features = [...tree.numerical_features, ...tree.categorical_features];
        const options = { features, depth: tree.max_depth, weighting: tree.weights };
        assertSameTree(clusterTree(report, tree.target, options), tree);
      }
    });
  });
}
