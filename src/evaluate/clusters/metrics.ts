import { sum } from '../../util/collections';
import { clusterErrors } from './errors';
import type { ClusterData, Metric } from './report';

/** Computes the metrics on the records that both sides have. Other records are ignored. */
export function clusterMetrics(data: ClusterData): Record<Metric, number | null> {
  const metrics = metricsOf(data);
  if (data.clusters.id.length > 0) {
    return metrics;
  }
  const undefinedMetrics = Object.keys(metrics).map((name) => [name, null]);
  return Object.fromEntries(undefinedMetrics) as Record<Metric, null>;
}

function metricsOf({ clusters, predicted, overlaps, beta }: ClusterData): Record<Metric, number> {
  const sharedSizes = predicted.size.map(() => 0);
  overlaps.predicted.forEach((own, row) => (sharedSizes[own] += overlaps.shared[row]));
  const errors = clusterErrors(overlaps, sharedSizes);
  const predictedSizes = sharedSizes.filter((size) => size > 0);
  const trueCount = clusters.size.length;

  const sharedPairs = countPairs(overlaps.shared);
  const truePairs = countPairs(clusters.size);
  const predictedPairs = countPairs(predictedSizes);
  const allPairs = countPairs([sum(clusters.size)]);
  const wrongPairs = truePairs + predictedPairs - 2 * sharedPairs;
  const chancePairs = (truePairs * predictedPairs) / allPairs;
  const pairPrecision = share(sharedPairs, predictedPairs);
  const pairRecall = share(sharedPairs, truePairs);

  const cubedPrecision = 1 - sum(errors.expected_relative_extra) / trueCount;
  const cubedRecall = 1 - sum(errors.expected_relative_missing) / trueCount;
  const exact = trueCount - sum(errors.error_indicator);
  const clusterPrecision = exact / predictedSizes.length;
  const clusterRecall = exact / trueCount;

  const unexplained = (givenSize: (row: number) => number, sizes: number[]) => {
    const total = sum(sizes);
    const entropy = sum(sizes.map((size) => size * Math.log(total / size)));
    const rest = sum(overlaps.shared.map((count, row) => count * Math.log(givenSize(row) / count)));
    return entropy === 0 ? 0 : Math.min(1, rest / entropy);
  };
  const homogeneity = 1 - unexplained((row) => sharedSizes[overlaps.predicted[row]], clusters.size);
  const completeness =
    1 - unexplained((row) => clusters.size[overlaps.cluster[row]], predictedSizes);

  return {
    pairwise_precision: pairPrecision,
    pairwise_recall: pairRecall,
    pairwise_f: fScore(pairPrecision, pairRecall, beta),
    b_cubed_precision: cubedPrecision,
    b_cubed_recall: cubedRecall,
    b_cubed_f: fScore(cubedPrecision, cubedRecall, beta),
    cluster_precision: clusterPrecision,
    cluster_recall: clusterRecall,
    cluster_f: fScore(clusterPrecision, clusterRecall, beta),
    cluster_homogeneity: homogeneity,
    cluster_completeness: completeness,
    cluster_v_measure: fScore(homogeneity, completeness, 1),
    rand_score: share(allPairs - wrongPairs, allPairs),
    adjusted_rand_score:
      wrongPairs === 0
        ? 1
        : (sharedPairs - chancePairs) / ((truePairs + predictedPairs) / 2 - chancePairs),
  };
}

export function countPairs(sizes: readonly number[]): number {
  return sum(sizes.map((size) => (size * (size - 1)) / 2));
}

/** Returns the ratio, or 1 if there is nothing to count. */
function share(right: number, all: number): number {
  return all === 0 ? 1 : right / all;
}

function fScore(precision: number, recall: number, beta: number): number {
  const denominator = beta ** 2 * precision + recall;
  return denominator === 0 ? 0 : ((1 + beta ** 2) * precision * recall) / denominator;
}
