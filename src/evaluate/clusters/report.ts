import type { Feature } from './features';

// The types of a cluster report: plain data in columns, which can be sent to a webview as JSON.
// Snake-case names come from ER-Evaluation. Undefined values are null.

/** `splitting_entropy_N` is the Hill number of order N; it is 1 for a cluster that is not split. */
export const ERROR_METRICS = [
  'error_indicator',
  'count_extra',
  'count_missing',
  'expected_extra',
  'expected_missing',
  'expected_relative_extra',
  'expected_relative_missing',
  'expected_size_difference',
  'splitting_entropy_0',
  'splitting_entropy_1',
  'splitting_entropy_2',
] as const;
export type ErrorMetric = (typeof ERROR_METRICS)[number];

export const ESTIMATORS = [
  'pairwise_precision',
  'pairwise_recall',
  'pairwise_f',
  'b_cubed_precision',
  'b_cubed_recall',
  'cluster_precision',
  'cluster_recall',
  'cluster_f',
] as const;
export type Estimator = (typeof ESTIMATORS)[number];

export type Metric =
  | Estimator
  | 'b_cubed_f'
  | 'cluster_homogeneity'
  | 'cluster_completeness'
  | 'cluster_v_measure'
  | 'rand_score'
  | 'adjusted_rand_score';

/**
 * How sampled clusters are weighted. Use `cluster_size` if they were drawn in proportion to size.
 */
export type Weighting = 'uniform' | 'cluster_size' | 'supplied';
export type ByWeighting<Value> = { uniform: Value; cluster_size: Value; supplied?: Value };

export interface Estimate {
  value: number | null;
  std: number | null;
}

export interface SummaryEstimates {
  matching_rate: Estimate;
  avg_cluster_size: Estimate;
  name_variation?: Estimate;
  homonymy_rate?: Estimate;
}

export interface ClusteringSummary {
  number_of_clusters: number;
  number_of_links: number;
  average_cluster_size: number | null;
  matching_rate: number | null;
  H0: number | null;
  H1: number | null;
  H2: number | null;
  /** How many clusters there are of each size. */
  cluster_sizes_distribution: Record<number, number>;
  name_variation_rate?: number | null;
  homonymy_rate?: number | null;
}

/** Parallel arrays with one entry for each cluster, sorted by id. */
interface Clusters {
  id: string[];
  /** The display name: the concept's name, else the commonest name of the records, else the id. */
  name: string[];
  /** The number of scored records. */
  size: number[];
}

export interface TrueClusters extends Clusters {
  /** The number of records without a prediction. If they are dropped, `size` excludes them. */
  unpredicted: number[];
  meanPredictedSize: number[];
  errors: Record<ErrorMetric, number[]>;
  suppliedWeight?: number[];
  features: Feature[];
}

/**
 * One row for each pair of a true and a predicted cluster that share records, sorted by true
 * cluster.
 */
export interface Overlaps {
  cluster: number[];
  predicted: number[];
  shared: number[];
}

/** Every record that has a predicted cluster, sorted by id. A mention's id is its `spanKey`. */
export interface Records {
  id: string[];
  /** An index into `clusters`, or null if the reference lacks the record. */
  cluster: (number | null)[];
  /** An index into `predicted`. */
  predicted: number[];
}

/** What the estimators, trees and disparities are computed from. */
export interface ClusterData {
  /** The true clusters with at least one scored record. */
  clusters: TrueClusters;
  /** The other true clusters. */
  unscored: { id: string[]; features: Feature[] };
  predicted: Clusters;
  overlaps: Overlaps;
  records: Records;
  /** The weight of recall relative to precision in the F scores. */
  beta: number;
}

export interface ClusterReport extends ClusterData {
  /** The numbers of records that have a cluster on both sides, and on only one. */
  counts: { shared: number; referenceOnly: number; predictionOnly: number };
  /** Computed on the scored records of the true clusters. All are null if there are none. */
  metrics: Record<Metric, number | null>;
  estimators: ByWeighting<Record<Estimator, Estimate>>;
  summaryEstimators: ByWeighting<SummaryEstimates>;
  summary: { reference: ClusteringSummary; prediction: ClusteringSummary };
  /** Messages about the records that only one side has. */
  notes: string[];
}

export const MENTION_TARGETS = ['error', 'missed', 'spurious', 'wrong_link'] as const;
export type MentionTarget = (typeof MENTION_TARGETS)[number];

/**
 * A table with one row for each gold or system span, from which trees and subgroups are computed.
 */
export interface MentionRows {
  /** Set if the system uses none of the gold's classes. */
  hasOnlyGoldClasses?: true;
  spanKey: string[];
  /** A number that identifies the row's document. */
  document: number[];
  /**
   * 1 if the row has that error, 0 if not, and null if the error cannot occur there. So `missed` is
   * a rate over gold spans, `spurious` over system spans, and `wrong_link` over shared spans.
   */
  targets: Record<MentionTarget, (number | null)[]>;
  features: Feature[];
}
