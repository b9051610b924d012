import { groupBy, sum } from '../../util/collections';
import { estimateRatio, termsOf, weightsOf } from './estimators';
import type { Feature } from './features';
import type {
  ClusterData,
  Estimate,
  Estimator,
  MentionRows,
  MentionTarget,
  Weighting,
} from './report';
import { type Grouping, subgroupsOf } from './subgroups';

export interface Measured extends Estimate {
  /** The number of clusters or mentions behind the value. */
  count: number;
  /** The error bar: ± one `std` for an estimate, and a 95% interval for a rate. */
  interval: [low: number, high: number] | null;
}

export interface Subgroup extends Grouping, Measured {
  /** The subgroup's value minus the baseline's. */
  difference: number | null;
  /** The number of unscored true clusters in the subgroup, which `count` does not include. */
  unscored: number;
}

export interface Disparities {
  feature: string;
  baseline: Measured;
  /** Worst first. */
  subgroups: Subgroup[];
  /**
   * Subgroups without an error bar, because they have one cluster, no pairs or a score of 0. A
   * report should still mention them.
   */
  hidden: Subgroup[];
}

interface DisparityOptions {
  estimator?: Estimator;
  weighting?: Weighting;
}

/** Estimates a score for each subgroup of true clusters, and compares it with the overall score. */
export function clusterDisparities(
  data: ClusterData,
  featureName: string,
  { estimator = 'pairwise_f', weighting = 'uniform' }: DisparityOptions = {},
): Disparities {
  const terms = termsOf(data, estimator);
  const weights = weightsOf(data, weighting);
  const measure = (rows: number[]): Measured => {
    // Correct singletons have no pairs. Give them no score, or they would be ranked as the worst.
    const hasScore = rows.some((row) => terms(row)[1] > 0);
    const { value, std } = estimateRatio(terms, weights, hasScore ? rows : []);
    const hasBar = value !== null && std !== null;
    return { value, std, count: rows.length, interval: hasBar ? [value - std, value + std] : null };
  };
  const baseline = measure([...weights.keys()]);
  // Append the unscored clusters, so that a subgroup with only such clusters is still listed.
  const scored = featureNamed(data.clusters.features, featureName);
  const values = [...scored.values, ...featureNamed(data.unscored.features, featureName).values];
  const groups = subgroupsOf({ ...scored, values } as Feature, [...values.keys()]).map((group) => {
    const rows = group.rows.filter((row) => row < weights.length);
    return { ...group, rows, ...measure(rows), unscored: group.rows.length - rows.length };
  });
  return compare(featureName, baseline, groups, 'lowest');
}

/** Computes an error rate for each subgroup of mentions. */
export function mentionDisparities(
  { targets, features, document }: MentionRows,
  featureName: string,
  targetName: MentionTarget = 'error',
): Disparities {
  const target = targets[targetName];
  const all = [...target.keys()].filter((row) => target[row] !== null);
  const measure = (rows: number[]) =>
    rateOf(
      [...groupBy(rows, (row) => document[row]).values()].map((own) => ({
        count: own.length,
        errors: sum(own.map((row) => target[row] ?? 0)),
      })),
    );
  const groups = subgroupsOf(featureNamed(features, featureName), all).map((group) => {
    return { ...group, ...measure(group.rows), unscored: 0 };
  });
  return compare(featureName, measure(all), groups, 'highest');
}

const NORMAL_95 = 1.959963984540054;

/**
 * Returns an error rate with its Wilson interval. Errors within a document are correlated, so the
 * interval uses an effective sample size, derived from the variance between documents and capped at
 * the real count.
 */
function rateOf(documents: { count: number; errors: number }[]): Measured {
  const count = sum(documents.map((own) => own.count));
  if (count === 0) {
    return { value: null, std: null, count, interval: null };
  }
  const rate = sum(documents.map(({ errors }) => errors)) / count;
  const spread = rate * (1 - rate);
  const squares = sum(documents.map((own) => (own.errors - rate * own.count) ** 2));
  const between = (squares / count ** 2) * (documents.length / Math.max(1, documents.length - 1));
  const effective = between > 0 ? Math.min(count, spread / between) : count;
  const pull = NORMAL_95 ** 2 / effective;
  const centre = (rate + pull / 2) / (1 + pull);
  const reach = Math.sqrt(pull * spread + pull ** 2 / 4) / (1 + pull);
  return {
    value: rate,
    std: Math.sqrt(spread / effective),
    count,
    interval: [rate === 0 ? 0 : centre - reach, rate === 1 ? 1 : centre + reach],
  };
}

/**
 * The features that may explain a target. Where only the gold has classes, a row's class tells whether
 * it is an extra mention, and so would "explain" every error rate that counts those.
 */
export function featuresFor(rows: MentionRows, target: MentionTarget): Feature[] {
  const givesAway = rows.hasOnlyGoldClasses && (target === 'error' || target === 'spurious');
  return givesAway ? rows.features.filter(({ name }) => name !== 'class') : rows.features;
}

function featureNamed(features: Feature[], name: string): Feature {
  const feature = features.find((candidate) => candidate.name === name);
  if (!feature) {
    throw new Error(`There is no feature "${name}".`);
  }
  return feature;
}

function compare(
  feature: string,
  baseline: Measured,
  groups: Omit<Subgroup, 'difference'>[],
  worst: 'lowest' | 'highest',
): Disparities {
  const direction = worst === 'lowest' ? 1 : -1;
  const all = groups
    .map((group) => {
      const difference =
        group.value === null || baseline.value === null ? null : group.value - baseline.value;
      return { ...group, difference };
    })
    .sort((a, b) => direction * ((a.difference ?? 0) - (b.difference ?? 0)));
  return {
    feature,
    baseline,
    subgroups: all.filter(({ interval }) => interval !== null),
    hidden: all.filter(({ interval }) => interval === null),
  };
}
