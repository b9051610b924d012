// ER-Evaluation gives the metrics, estimates and errors that `referent clusters` gives.
import fc from 'fast-check';
import { makeFolder } from '../support/workspace';
import { runPython } from './python';
import { assertSameNumbers, printed } from './support';

const cluster = fc.integer({ min: 1, max: 40 });
const wrong = fc.oneof(
  { arbitrary: cluster, weight: 1 },
  { arbitrary: fc.constant(null), weight: 5 },
);
const record = fc.record({ truth: cluster, wrong });
const records = fc.noBias(fc.array(record, { minLength: 60, maxLength: 150 }));

const tableOf = (rows) => ['record_id,cluster_id', ...rows.map((row) => row.join()), ''].join('\n');

/** The reference has the true clusters that pass `isSampled`, each of them whole. */
function assertSameScores(all, isSampled, options = []) {
  const reference = all.flatMap(({ truth }, at) =>
    isSampled(truth) ? [[`r${at}`, `t${truth}`]] : [],
  );
  const prediction = all.map(({ truth, wrong }, at) => [
    `r${at}`,
    wrong === '' ? '' : `p${wrong ?? truth}`,
  ]);
  const cwd = makeFolder({ 'a.csv': tableOf(reference), 'b.csv': tableOf(prediction) });
  const files = ['a.csv', 'b.csv'];
  const theirs = JSON.parse(runPython('er-evaluation', 'score_clusters.py', files, cwd));

  const ours = JSON.parse(printed(['clusters', ...files, '--json', ...options], cwd));
  assertSameNumbers(ours.metrics, theirs.metrics, 'metrics');
  assertSameNumbers(ours.estimators, theirs.estimators, 'estimators', 1e-7);
  for (const [name, byCluster] of Object.entries(theirs.errors)) {
    const pairs = ours.per_cluster.cluster_id.map((id, at) => [id, ours.per_cluster[name][at]]);
    assertSameNumbers(Object.fromEntries(pairs), byCluster, name);
  }
}

describe('ER-Evaluation', () => {
  fc.sample(records, { seed: 17, numRuns: 2 }).forEach((all, index) => {
    it(`confirms the scores of generated clustering ${index + 1}`, () =>
      assertSameScores(all, () => true));

    it(`confirms them on a sample of its true clusters (${index + 1})`, () =>
      assertSameScores(all, (truth) => truth % 2 === 0));
  });

  it('gives the scores of --drop-unassigned, where some records have no predicted cluster', () => {
    const [all] = fc.sample(records, { seed: 3, numRuns: 1 });
    const some = all.map((each, at) => (at % 9 === 0 ? { ...each, wrong: '' } : each));
    assertSameScores(some, () => true, ['--drop-unassigned']);
  });
});
