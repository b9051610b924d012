// Computes trees and disparities for mentions or clusters, in one shape that the views can draw.
import {
  clusterDisparities,
  type Disparities,
  featuresFor,
  mentionDisparities,
} from '../../../evaluate/clusters/disparities';
import { weightsOf } from '../../../evaluate/clusters/estimators';
import { countValues, type Feature, selectRows } from '../../../evaluate/clusters/features';
import type { ClusterData, TrueClusters, Weighting } from '../../../evaluate/clusters/report';
import { growTree, type TreeNode } from '../../../evaluate/clusters/tree';
import { formatScore } from '../../wording';
import { type Choices, smallestGroupOf } from './choices';
import { showClusterErrors, type Source } from './source';
import {
  ERROR_METRIC_WORDS,
  ESTIMATOR_WORDS,
  formatMetric,
  formatShare,
  TARGET_WORDS,
} from './wording';

interface Analysis {
  noun: 'mention' | 'cluster';
  title: string;
  description: string;
  featureNames: string[];
  smallestGroup: number;
  format: (value: number) => string;
  show: (label: string, rows: number[]) => void;
}

export interface TreeAnalysis extends Analysis {
  nodes: TreeNode[];
}

export interface DisparityAnalysis extends Analysis {
  /** One for each chosen feature. */
  byFeature: Disparities[];
  /** The rows from which the baseline is computed. */
  rows: number[];
  worst: 'highest' | 'lowest';
}

type Mentions = NonNullable<Source['mentions']>;

export function chosenMentions(source: Source, choices: Choices): Mentions | undefined {
  return choices.rows === 'mentions' ? source.mentions : undefined;
}

export function weightingOf({ report }: Source, { weighting }: Choices): Weighting {
  return weighting in report.estimators ? weighting : 'uniform';
}

const namesOf = (features: Feature[]) => features.map(({ name }) => name);

function describeMentions({ rows: all, showErrors }: Mentions, choices: Choices) {
  const { title, description } = TARGET_WORDS[choices.target];
  const target = all.targets[choices.target];
  const rows = [...target.keys()].filter((row) => target[row] !== null);
  const analysis: Analysis = {
    noun: 'mention',
    title,
    description,
    featureNames: namesOf(featuresFor(all, choices.target)),
    smallestGroup: smallestGroupOf(choices, rows.length),
    format: formatShare,
    show: (label, own) => showErrors(`${title}: ${label}`, own, choices.target),
  };
  return { ...analysis, rows };
}

function describeClusters({ report, clusters }: Source, choices: Choices) {
  return {
    noun: 'cluster' as const,
    featureNames: namesOf(report.clusters.features),
    smallestGroup: smallestGroupOf(choices, clusters.length),
  };
}

export function analyzeTree(source: Source, choices: Choices): TreeAnalysis {
  const { depth, metric } = choices;
  const allowed = (all: Feature[]) => all.filter(({ name }) => !choices.excluded.includes(name));
  const mentions = chosenMentions(source, choices);
  if (mentions) {
    const analysis = describeMentions(mentions, choices);
    const { targets, document } = mentions.rows;
    const features = featuresFor(mentions.rows, choices.target);
    const isByDocument = choices.mentionWeighting === 'document';
    const weights = isByDocument ? documentWeights(document, analysis.rows) : undefined;
    const options = { depth, weights, minRows: analysis.smallestGroup };
    return { ...analysis, nodes: growTree(targets[choices.target], allowed(features), options) };
  }
  const { errors, features } = source.report.clusters;
  const { title, description, fault } = ERROR_METRIC_WORDS[metric];
  const described = describeClusters(source, choices);
  const kept = new Set(source.clusters);
  const target = errors[metric].map((value, cluster) => (kept.has(cluster) ? value : null));
  const weights = weightsOf(source.report, weightingOf(source, choices));
  return {
    ...described,
    title,
    description,
    format: (value) => formatMetric(metric, value),
    show: (label, rows) => showClusterErrors(source, `${title}: ${label}`, rows, fault),
    nodes: growTree(target, allowed(features), {
      depth,
      weights,
      minRows: described.smallestGroup,
    }),
  };
}

/** Returns weights, with a mean of 1, that give every document the same total weight. */
function documentWeights(documents: number[], rows: number[]): number[] {
  const counts = countValues(rows.map((row) => documents[row]));
  return documents.map((document) => rows.length / counts.size / (counts.get(document) ?? 1));
}

export function analyzeDisparities(source: Source, choices: Choices): DisparityAnalysis {
  const { feature } = choices;
  const chosen = ({ featureNames }: Pick<Analysis, 'featureNames'>) =>
    feature !== undefined && featureNames.includes(feature) ? [feature] : featureNames;
  const mentions = chosenMentions(source, choices);
  if (mentions) {
    const analysis = describeMentions(mentions, choices);
    const compare = (name: string) => mentionDisparities(mentions.rows, name, choices.target);
    return { ...analysis, worst: 'highest', byFeature: chosen(analysis).map(compare) };
  }
  const { title, fault } = ESTIMATOR_WORDS[choices.estimator];
  const described = describeClusters(source, choices);
  const data = source.isFiltered ? selectClusters(source.report, source.clusters) : source.report;
  const options = { estimator: choices.estimator, weighting: weightingOf(source, choices) };
  return {
    ...described,
    title,
    description: 'Estimated for each subgroup of true clusters, against the whole prediction',
    format: formatScore,
    show(label, rows) {
      const clusters = rows.map((row) => source.clusters[row]);
      showClusterErrors(source, `${title}: ${label}`, clusters, fault);
    },
    rows: [...source.clusters.keys()],
    worst: 'lowest',
    byFeature: chosen(described).map((name) => clusterDisparities(data, name, options)),
  };
}

/** Restricts the true clusters to a sample for the estimators. The prediction is unchanged. */
function selectClusters(data: ClusterData, kept: number[]): ClusterData {
  const { clusters, unscored } = data;
  const select = (values: number[]) => kept.map((cluster) => values[cluster]);
  const errors = Object.entries(clusters.errors).map(([name, values]) => [name, select(values)]);
  return {
    ...data,
    clusters: {
      ...clusters,
      size: select(clusters.size),
      errors: Object.fromEntries(errors) as TrueClusters['errors'],
      suppliedWeight: clusters.suppliedWeight && select(clusters.suppliedWeight),
      features: clusters.features.map((feature) => selectRows(feature, kept)),
    },
    unscored: { id: [], features: unscored.features.map((feature) => selectRows(feature, [])) },
  };
}

/** Returns the path from the root, which is excluded, down to this node. */
export function stepsTo(nodes: TreeNode[], index: number): number[] {
  const { parent } = nodes[index];
  return parent === null ? [] : [...stepsTo(nodes, parent), index];
}

/**
 * Describes the conditions that lead to a node. Of two bounds in the same direction on one feature,
 * only the later, tighter one is kept.
 */
export function pathOf(
  { nodes, noun }: Pick<TreeAnalysis, 'nodes' | 'noun'>,
  index: number,
): string {
  function boundOf(step: number) {
    const { split, children } = nodes[nodes[step].parent ?? 0];
    const isNumber = split !== undefined && split.category === undefined;
    return isNumber ? `${children.indexOf(step)} ${split.feature}` : step;
  }
  const conditions = new Map(
    stepsTo(nodes, index).map((step) => [boundOf(step), nodes[step].label]),
  );
  return [...conditions.values()].join(', ') || `all ${noun}s`;
}
