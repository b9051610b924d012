import { hillNumber } from './errors';
import { estimateRatio } from './estimators';
import { countValues, mean, sum } from './features';
import { countPairs } from './metrics';
import type { ClusteringSummary, SummaryEstimates } from './report';

/** The names of records, and how many records bear each. */
export class Names {
  private readonly bearers: Map<string, number>;

  constructor(private readonly byRecord: ReadonlyMap<string, string>) {
    this.bearers = countValues(byRecord.values());
  }

  among(records: ReadonlyMap<string, unknown>): Names {
    return new Names(new Map([...this.byRecord].filter(([record]) => records.has(record))));
  }

  of(records: readonly string[]): string[] {
    return records.map((record) => this.byRecord.get(record)).filter((name) => name !== undefined);
  }

  vary(records: readonly string[]): boolean {
    return new Set(this.of(records)).size > 1;
  }

  /** Whether a record outside `cluster` bears the name of one of `records`. */
  occurOutside(records: readonly string[], cluster = records): boolean {
    const inside = countValues(this.of(cluster));
    return this.of(records).some((name) => inside.get(name) !== this.bearers.get(name));
  }
}

/** Describes one clustering, given as the records of each cluster. */
export function summarize(clusters: readonly string[][], names?: Names): ClusteringSummary {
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
      name_variation_rate: mean(clusters.map((records) => Number(names.vary(records)))),
      homonymy_rate: mean(clusters.map((records) => Number(names.occurOutside(records)))),
    }),
    cluster_sizes_distribution: Object.fromEntries(distribution),
  };
}

export interface SampledCluster {
  /** Those with a prediction. */
  records: string[];
  allRecords: string[];
}

/** Gives a function that estimates, under any weights, what the whole truth is like. */
export function summaryEstimator(sample: readonly SampledCluster[], names?: Names) {
  const sizes = sample.map(({ records }) => records.length);
  const varies = sample.map(({ records }) => Number(names?.vary(records)));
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
