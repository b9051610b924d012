import type { Feature } from './features';

// Plain data in columns, so that it crosses to a webview as JSON. Names in snake case are
// ER-Evaluation's. A value that is not defined is null.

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

/** `cluster_size` is for clusters that were drawn in proportion to their size. */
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

/** Clusters in the order of their ids. */
export interface Clusters {
  id: string[];
  /** For people: the concept's name, else the commonest name of its records, else the id. */
  name: string[];
  /** Counts the records that are scored. */
  size: number[];
}

export interface TrueClusters extends Clusters {
  /** How many of its records lack a prediction. They stand alone or, if dropped, are not in `size`. */
  unpredicted: number[];
  meanPredictedSize: number[];
  errors: Record<ErrorMetric, number[]>;
  suppliedWeight?: number[];
  features: Feature[];
}

/** One row for each true and predicted cluster that share records, by true cluster. */
export interface Overlaps {
  cluster: number[];
  predicted: number[];
  shared: number[];
}

/** Every record of a predicted cluster, in the order of ids. A mention's id is its `spanKey`. */
export interface Records {
  id: string[];
  /** An index into `clusters`, or null if the reference lacks the record. */
  cluster: (number | null)[];
  /** An index into `predicted`. */
  predicted: number[];
}

/** What the estimators, trees and disparities are computed from. */
export interface ClusterData {
  /** The true clusters that have a record that is scored. */
  clusters: TrueClusters;
  /** The other true clusters. */
  unscored: { id: string[]; features: Feature[] };
  predicted: Clusters;
  overlaps: Overlaps;
  records: Records;
  /** How many times as much recall counts as precision in the F scores. */
  beta: number;
}

export interface ClusterReport extends ClusterData {
  /** How many records have a cluster on both sides, and on one alone. */
  counts: { shared: number; referenceOnly: number; predictionOnly: number };
  /** On the scored records of the true clusters. All are null if there are none. */
  metrics: Record<Metric, number | null>;
  estimators: ByWeighting<Record<Estimator, Estimate>>;
  summaryEstimators: ByWeighting<SummaryEstimates>;
  summary: { reference: ClusteringSummary; prediction: ClusteringSummary };
  /** Sentences on the records that only one side has. */
  notes: string[];
}

export const MENTION_TARGETS = ['error', 'missed', 'spurious', 'wrong_link'] as const;
export type MentionTarget = (typeof MENTION_TARGETS)[number];

/** One row for each span of either side. */
export interface MentionRows {
  spanKey: string[];
  /** Equal for the rows of one document. */
  document: number[];
  /**
   * 1 or 0, and null where that error cannot occur. So `missed` is a rate among the gold's spans,
   * `spurious` among the system's, and `wrong_link` among those that both have.
   */
  targets: Record<MentionTarget, (number | null)[]>;
  features: Feature[];
}
