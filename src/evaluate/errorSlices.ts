import { featuresFor, mentionDisparities } from './clusters/disparities';
import { clusterJson, type ClusterFindings } from './clusters/json';
import type { ClusterReport, MentionRows } from './clusters/report';
import { clusterTree, growTree } from './clusters/tree';

// Finds the slices of the data in which a system's errors concentrate, with default settings. The
// dashboard lets the user change those settings.

/** Smaller leaves and subgroups mostly show noise. */
const MIN_ROWS = 10;

export function clusterFindings(report: ClusterReport): ClusterFindings {
  const metric = 'error_indicator';
  return {
    weighting: 'uniform',
    trees: [{ metric, nodes: clusterTree(report, metric) }],
    estimator: 'pairwise_f',
    disparities: [],
    withRecords: false,
  };
}

/**
 * Returns a regression tree of the span error rate, and the subgroups whose rate is significantly
 * above the overall rate.
 */
export function errorSlices(rows: MentionRows) {
  const features = featuresFor(rows, 'error');
  const nodes = growTree(rows.targets.error, features, { minRows: MIN_ROWS });
  const subgroups = features
    .map(({ name }) => mentionDisparities(rows, name))
    .flatMap(({ baseline, subgroups: all }) =>
      all.filter(
        ({ count, interval }) => count >= MIN_ROWS && (interval?.[0] ?? 0) > (baseline.value ?? 1),
      ),
    )
    .sort((a, b) => (b.difference ?? 0) - (a.difference ?? 0));
  return {
    tree: nodes.map(({ label, depth, parent, rows: own, value }) => ({
      label,
      depth,
      parent,
      spans: own.length,
      rate: value,
    })),
    subgroups: subgroups.map(({ label, count, value, interval }) => ({
      label,
      spans: count,
      rate: value,
      interval,
    })),
  };
}

export function clustersAsJson(report: ClusterReport) {
  return clusterJson(report, clusterFindings(report));
}
