import { sum } from '../../util/collections';
import { hillNumber } from './errors';
import { estimateRatio } from './estimators';
import { countValues, isUniform, mean } from './features';
import { countPairs } from './metrics';
import type { ClusterRecord } from './records';
import type { ClusteringSummary, SummaryEstimates } from './report';

export function namesOf(records: readonly ClusterRecord[]): string[] {
  return records.map(({ name }) => name).filter((name) => name !== undefined);
}

/** Counts the records that have each name. */
export class Names {
  private readonly countByName: Map<string, number>;

  constructor(records: readonly ClusterRecord[]) {
    this.countByName = countValues(namesOf(records));
  }

  /** Whether a record outside `cluster` has the same name as one of `records`. */
  occurOutside(records: readonly ClusterRecord[], cluster = records): boolean {
    const inside = countValues(namesOf(cluster));
    return namesOf(records).some((name) => inside.get(name) !== this.countByName.get(name));
  }
}

function namesVary(records: readonly ClusterRecord[]): boolean {
  return !isUniform(namesOf(records));
}

/** Computes summary statistics of a clustering, given the records of each cluster. */
export function summarize(clusters: readonly ClusterRecord[][], names?: Names): ClusteringSummary {
  const sizes = clusters.map(({ length }) => length);
  const distribution = [...countValues(sizes)].sort((a, b) => a[0] - b[0]);
  const counts = distribution.map(([, count]) => count);
  const unlessEmpty = (value: number) => (clusters.length === 0 ? null : value);
  return {
    number_of_clusters: clusters.length,
    number_of_links: countPairs(sizes),
    average_cluster_size: mean(sizes),
    matching_rate: unlessEmpty(sum(sizes.filter((size) => size > 1)) / sum(sizes)),
    H0: unlessEmpty(hillNumber(counts, 0)),
    H1: unlessEmpty(hillNumber(counts, 1)),
    H2: unlessEmpty(hillNumber(counts, 2)),
    ...(names && {
      name_variation_rate: mean(clusters.map((records) => Number(namesVary(records)))),
      homonymy_rate: mean(clusters.map((records) => Number(names.occurOutside(records)))),
    }),
    cluster_sizes_distribution: Object.fromEntries(distribution),
  };
}

export interface SampledCluster {
  /** The records that have a prediction. */
  records: ClusterRecord[];
  allRecords: ClusterRecord[];
}

/**
 * Returns a function that estimates the summary statistics of the full reference from a weighted
 * sample.
 */
export function summaryEstimator(sample: readonly SampledCluster[], names?: Names) {
  const sizes = sample.map(({ records }) => records.length);
  const varies = sample.map(({ records }) => Number(namesVary(records)));
  const hasHomonym = sample.map(({ records, allRecords }) =>
    Number(names?.occurOutside(records, allRecords)),
  );
  return (weights: readonly number[]): SummaryEstimates => ({
    matching_rate: estimateRatio((row) => [sizes[row] > 1 ? sizes[row] : 0, sizes[row]], weights),
    avg_cluster_size: estimateRatio((row) => [sizes[row], 1], weights),
    ...(names && {
      name_variation: estimateRatio((row) => [varies[row], 1], weights),
      homonymy_rate: estimateRatio((row) => [hasHomonym[row], 1], weights),
    }),
  });
}
