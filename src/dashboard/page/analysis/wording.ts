import type {
  ErrorMetric,
  Estimator,
  MentionTarget,
  Weighting,
} from '../../../evaluate/clusters/report';

/** What a record is called: a mention in an evaluation, and a record in a plain table. */
export type Noun = 'mention' | 'record';

/** Which kind of clustering error affects a number: merges, splits or both. */
export type ClusterErrorKind = 'merged' | 'split' | 'either';

interface ErrorMetricWords {
  title: string;
  /** The column heading, shown under the heading for its kind of error. */
  heading: string;
  description: string;
  fault: ClusterErrorKind;
  isShare?: true;
}

/** In the order of the table's columns. */
export const ERROR_METRIC_WORDS: Record<ErrorMetric, ErrorMetricWords> = {
  error_indicator: {
    title: 'Wrong clusters',
    heading: 'Wrong',
    description: 'Whether the cluster is predicted other than exactly',
    fault: 'either',
    isShare: true,
  },
  expected_size_difference: {
    title: 'Size difference',
    heading: 'Gap',
    description: 'How much larger the predicted cluster of a member is, on average',
    fault: 'either',
  },
  count_extra: {
    title: 'Merged in, total',
    heading: 'Total',
    description: 'The outsiders that each member is grouped with, added up',
    fault: 'merged',
  },
  expected_extra: {
    title: 'Merged in, mean',
    heading: 'Mean',
    description: 'How many outsiders a member is grouped with, on average',
    fault: 'merged',
  },
  expected_relative_extra: {
    title: 'Merged in, share',
    heading: 'Share',
    description: 'The share of outsiders in the predicted cluster of a member, on average',
    fault: 'merged',
    isShare: true,
  },
  count_missing: {
    title: 'Split off, total',
    heading: 'Total',
    description: 'The fellow members that each member is parted from, added up',
    fault: 'split',
  },
  expected_missing: {
    title: 'Split off, mean',
    heading: 'Mean',
    description: 'How many fellow members a member is parted from, on average',
    fault: 'split',
  },
  expected_relative_missing: {
    title: 'Split off, share',
    heading: 'Share',
    description: 'The share of the cluster that a member is parted from, on average',
    fault: 'split',
    isShare: true,
  },
  splitting_entropy_0: {
    title: 'Parts, all',
    heading: 'All',
    description: 'Into how many predicted clusters it is split',
    fault: 'split',
  },
  splitting_entropy_1: {
    title: 'Parts, typical',
    heading: 'Typical',
    description: 'The number of parts, with small ones counting less',
    fault: 'split',
  },
  splitting_entropy_2: {
    title: 'Parts, main',
    heading: 'Main',
    description: 'The number of parts, with small ones hardly counting',
    fault: 'split',
  },
};

export const TARGET_WORDS: Record<MentionTarget, { title: string; description: string }> = {
  error: { title: 'Any error', description: 'The share of all spans that are errors' },
  missed: { title: 'Missed', description: 'The share of the gold’s spans that the system lacks' },
  spurious: {
    title: 'Spurious',
    description: 'The share of the system’s spans that the gold lacks',
  },
  wrong_link: {
    title: 'Wrong link',
    description: 'The share of shared spans that are linked wrongly',
  },
};

export const ESTIMATOR_WORDS: Record<Estimator, { title: string; fault: ClusterErrorKind }> = {
  pairwise_precision: { title: 'Pairwise precision', fault: 'merged' },
  pairwise_recall: { title: 'Pairwise recall', fault: 'split' },
  pairwise_f: { title: 'Pairwise F', fault: 'either' },
  b_cubed_precision: { title: 'B-cubed precision', fault: 'merged' },
  b_cubed_recall: { title: 'B-cubed recall', fault: 'split' },
  cluster_precision: { title: 'Cluster precision', fault: 'either' },
  cluster_recall: { title: 'Cluster recall', fault: 'either' },
  cluster_f: { title: 'Cluster F', fault: 'either' },
};

export const WEIGHTING_WORDS: Record<Weighting, { title: string }> = {
  uniform: { title: 'Equal' },
  cluster_size: { title: 'Inverse of size' },
  supplied: { title: 'Supplied' },
};

/** Descriptions of the built-in features. A cluster takes its mentions' mean or commonest value. */
const FEATURE_DESCRIPTIONS = new Map([
  ['size', 'How many members the cluster has'],
  ['documents', 'In how many documents the cluster occurs'],
  ['class', 'The class of the mention, or else of its concept'],
  ['section', 'The section that holds the mention'],
  ['length', 'The length of the mention in characters'],
  ['words', 'How many words the mention has'],
  ['case', 'How the mention is capitalized'],
  ['abbreviation', 'Whether the mention looks like an abbreviation'],
  ['frequency', 'How many mentions have the same text'],
  ['ambiguity', 'How many different links that text has'],
  ['candidates', 'How many concepts of the knowledge base have that text as a label'],
  ['depth', 'The fewest steps from the concept up to a root'],
]);

/** Returns nothing for plain tables, whose features are user-defined even if their names match. */
export function featureDescription(name: string, noun: Noun): string | undefined {
  return noun === 'mention' ? FEATURE_DESCRIPTIONS.get(name) : undefined;
}

const AMOUNT = new Intl.NumberFormat('en', { maximumFractionDigits: 2 });

export function formatAmount(value: number): string {
  return AMOUNT.format(Math.abs(value) >= 100 ? Math.round(value) : value).replace('-', '−');
}

/** Keeps trailing zeros, so that means line up in a column. */
function formatMean(value: number): string {
  return Math.abs(value) >= 100 ? formatAmount(value) : value.toFixed(2).replace('-', '−');
}

export function formatShare(value: number): string {
  return `${(100 * value).toFixed(1)}%`;
}

export function formatMetric(metric: ErrorMetric, value: number): string {
  if (ERROR_METRIC_WORDS[metric].isShare) {
    return formatShare(value);
  }
  const isCount = metric.startsWith('count_') || metric === 'splitting_entropy_0';
  return isCount ? formatAmount(value) : formatMean(value);
}
