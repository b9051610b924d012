// Estimates cluster metrics from a sample of true clusters, as ER-Evaluation does.

import { sum } from '../../util/collections';
import type { ClusterData, Estimate, Estimator, Weighting } from './report';

/** Returns a true cluster's contribution to the numerator and the denominator of a ratio. */
type Terms = (cluster: number) => [numerator: number, denominator: number];

/** Returns a weight for each true cluster, scaled to a mean of 1. */
export function weightsOf({ clusters }: ClusterData, weighting: Weighting): number[] {
  const weights = {
    uniform: () => clusters.size.map(() => 1),
    cluster_size: () => clusters.size.map((size) => 1 / size),
    supplied: () => clusters.suppliedWeight,
  }[weighting]();
  if (!weights) {
    throw new Error('No weights were supplied.');
  }
  const scale = weights.length / sum(weights);
  return weights.map((weight) => weight * scale);
}

export function termsOf(data: ClusterData, estimator: Estimator): Terms {
  const { size, errors } = data.clusters;
  const meanPredictedSize = data.records.id.length / data.predicted.id.length;
  const betaSquared = data.beta ** 2;
  // Count ordered pairs in integers, so that "no pairs" is exactly 0 with no rounding error.
  const truePairs = (cluster: number) => size[cluster] * (size[cluster] - 1);
  const sharedPairs = (cluster: number) => truePairs(cluster) - errors.count_missing[cluster];
  const predictedPairs = (cluster: number) => sharedPairs(cluster) + errors.count_extra[cluster];
  const exact = (cluster: number) => 1 - errors.error_indicator[cluster];
  const terms: Record<Estimator, Terms> = {
    pairwise_precision: (cluster) => [sharedPairs(cluster), predictedPairs(cluster)],
    pairwise_recall: (cluster) => [sharedPairs(cluster), truePairs(cluster)],
    pairwise_f: (cluster) => [
      (1 + betaSquared) * sharedPairs(cluster),
      betaSquared * truePairs(cluster) + predictedPairs(cluster),
    ],
    b_cubed_precision: (cluster) => [1 - errors.expected_relative_extra[cluster], 1],
    b_cubed_recall: (cluster) => [1 - errors.expected_relative_missing[cluster], 1],
    cluster_precision: (cluster) => [meanPredictedSize * exact(cluster), size[cluster]],
    cluster_recall: (cluster) => [exact(cluster), 1],
    cluster_f: (cluster) => [
      (1 + betaSquared) * meanPredictedSize * exact(cluster),
      betaSquared * meanPredictedSize + size[cluster],
    ],
  };
  return terms[estimator];
}

/**
 * Estimates a ratio of weighted means from a sample of clusters, with first-order bias correction.
 */
export function estimateRatio(
  terms: Terms,
  weights: readonly number[],
  rows: readonly number[] = [...weights.keys()],
): Estimate {
  const count = rows.length;
  if (count === 0) {
    return { value: null, std: null };
  }
  const above = new Float64Array(count);
  const below = new Float64Array(count);
  rows.forEach((row, place) => {
    const term = terms(row);
    above[place] = weights[row] * term[0];
    below[place] = weights[row] * term[1];
  });
  const meanAbove = sum(above) / count;
  const meanBelow = sum(below) / count;
  if (meanAbove === 0) {
    return { value: 0, std: null };
  }
  const ratio = meanAbove / meanBelow;
  if (count === 1) {
    return { value: ratio, std: null };
  }
  const residuals = above.map((value, place) => value / meanAbove - below[place] / meanBelow);
  const scale = count * (count - 1);
  const bias = sum(residuals.map((residual, place) => residual * below[place])) / meanBelow / scale;
  const variance = sum(residuals.map((residual) => residual ** 2)) / scale;
  return { value: ratio * (1 + bias), std: ratio * Math.sqrt(variance) };
}
