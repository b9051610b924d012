import type { Disparities, Subgroup } from './disparities';
import { recordErrors, type RecordErrors } from './errors';
import type { ClusterReport, ErrorMetric, Estimator, Weighting } from './report';
import type { TreeNode } from './tree';

/** The optional analyses that are printed with a cluster report. */
export interface ClusterFindings {
  weighting: Weighting;
  trees: { metric: ErrorMetric; nodes: TreeNode[] }[];
  estimator: Estimator;
  disparities: Disparities[];
  withRecords: boolean;
}

/** Builds the output of `referent clusters --json`. Users' scripts depend on its keys. */
export function clusterJson(report: ClusterReport, findings: ClusterFindings) {
  const { clusters, counts } = report;
  const { weighting: weights, estimator } = findings;
  return {
    records: {
      shared: counts.shared,
      reference_only: counts.referenceOnly,
      prediction_only: counts.predictionOnly,
    },
    beta: report.beta,
    metrics: report.metrics,
    estimators: report.estimators,
    summary_estimators: report.summaryEstimators,
    summary: report.summary,
    per_cluster: {
      cluster_id: clusters.id,
      name: clusters.name,
      size: clusters.size,
      mean_pred_cluster_size: clusters.meanPredictedSize,
      ...clusters.errors,
    },
    per_record: findings.withRecords ? recordColumns(recordErrors(report)) : undefined,
    trees: findings.trees.map(({ metric, nodes }) => {
      return { target: metric, weights, nodes: nodes.map(nodeJson) };
    }),
    disparities: findings.disparities.map(({ feature, baseline, subgroups, hidden }) => ({
      feature,
      weights,
      estimator,
      baseline: { value: baseline.value, std: baseline.std, count: baseline.count },
      subgroups: [...subgroups, ...hidden].map(subgroupJson),
    })),
    notes: report.notes,
  };
}

export const RECORD_COLUMNS = [
  'record_id',
  'prediction',
  'reference',
  'pred_cluster_size',
  'ref_cluster_size',
  'extra',
  'missing',
] as const;

function recordColumns(rows: RecordErrors[]) {
  return Object.fromEntries(RECORD_COLUMNS.map((name) => [name, rows.map((row) => row[name])]));
}

function nodeJson({ label, rows, weight, value, impurity, split, children }: TreeNode, id: number) {
  const [left, right] = children;
  return { id, label, n_samples: rows.length, weight, value, impurity, ...split, left, right };
}

function subgroupJson({ group, label, value, std, count, unscored, difference }: Subgroup) {
  return { group, label, value, std, count, unscored, diff: difference };
}
