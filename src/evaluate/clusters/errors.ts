import { groupBy, sum } from '../../util/collections';
import { type ClusterData, ERROR_METRICS, type ErrorMetric, type Overlaps } from './report';

/** The intersection of a true cluster with one predicted cluster. */
interface Part {
  shared: number;
  predictedSize: number;
}

/** Returns the Hill number: the effective number of categories, given the count of each. */
export function hillNumber(counts: readonly number[], order: 0 | 1 | 2): number {
  const total = sum(counts);
  const shares = counts.map((count) => count / total);
  switch (order) {
    case 0:
      return counts.length;
    case 1:
      return Math.exp(-sum(shares.map((share) => share * Math.log(share))));
    case 2:
      return 1 / sum(shares.map((share) => share ** 2));
  }
}

/** Computes every error metric for every true cluster. */
export function clusterErrors(
  overlaps: Overlaps,
  predictedSizes: readonly number[],
): Record<ErrorMetric, number[]> {
  const byCluster = groupBy(overlaps.cluster.keys(), (row) => overlaps.cluster[row]);
  const rows = [...byCluster.values()].map((ownRows) =>
    errorsOf(
      ownRows.map((row) => ({
        shared: overlaps.shared[row],
        predictedSize: predictedSizes[overlaps.predicted[row]],
      })),
    ),
  );
  const columns = ERROR_METRICS.map((metric) => [metric, rows.map((row) => row[metric])]);
  return Object.fromEntries(columns) as Record<ErrorMetric, number[]>;
}

function errorsOf(parts: Part[]): Record<ErrorMetric, number> {
  const counts = parts.map(({ shared }) => shared);
  const size = sum(counts);
  const overRecords = (value: (part: Part) => number) =>
    sum(parts.map((part) => part.shared * value(part)));
  const extra = overRecords(({ shared, predictedSize }) => predictedSize - shared);
  const missing = overRecords(({ shared }) => size - shared);
  const relativeExtra = overRecords(({ shared, predictedSize }) => 1 - shared / predictedSize);
  return {
    error_indicator: extra + missing > 0 ? 1 : 0,
    count_extra: extra,
    count_missing: missing,
    expected_extra: extra / size,
    expected_missing: missing / size,
    expected_relative_extra: relativeExtra / size,
    expected_relative_missing: missing / size ** 2,
    expected_size_difference: (extra - missing) / size,
    splitting_entropy_0: hillNumber(counts, 0),
    splitting_entropy_1: hillNumber(counts, 1),
    splitting_entropy_2: hillNumber(counts, 2),
  };
}

export interface RecordErrors {
  record_id: string;
  prediction: string;
  reference: string;
  pred_cluster_size: number;
  ref_cluster_size: number;
  /** The number of records in the predicted cluster that are not in the true one. */
  extra: number;
  /** The number of records in the true cluster that are not in the predicted one. */
  missing: number;
}

/** Returns the errors of each record that has both a true and a predicted cluster. */
export function recordErrors(data: ClusterData): RecordErrors[] {
  const { records, clusters, predicted, overlaps } = data;
  const cell = (cluster: number, own: number) => cluster * predicted.id.length + own;
  const sharedAt = new Map(
    overlaps.shared.map((count, row) => [
      cell(overlaps.cluster[row], overlaps.predicted[row]),
      count,
    ]),
  );
  return records.cluster.flatMap((cluster, record) => {
    if (cluster === null) {
      return [];
    }
    const own = records.predicted[record];
    const shared = sharedAt.get(cell(cluster, own)) ?? 0;
    return {
      record_id: records.id[record],
      prediction: predicted.id[own],
      reference: clusters.id[cluster],
      pred_cluster_size: predicted.size[own],
      ref_cluster_size: clusters.size[cluster],
      extra: predicted.size[own] - shared,
      missing: clusters.size[cluster] - shared,
    };
  });
}
