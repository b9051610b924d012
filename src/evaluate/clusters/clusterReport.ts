import { addTo } from '../../text/collections';
import { InputError } from '../../text/problems';
import { compareText, counted } from '../../text/strings';
import { clusterErrors } from './errors';
import { estimateRatio, termsOf, weightsOf } from './estimators';
import {
  commonest,
  countValues,
  featuresById,
  type FeatureTable,
  joinFeatures,
  selectRows,
  sum,
} from './features';
import { clusterMetrics } from './metrics';
import {
  type ByWeighting,
  type ClusterData,
  type ClusterReport,
  type Estimate,
  type Estimator,
  ESTIMATORS,
  type Overlaps,
} from './report';
import { Names, type SampledCluster, summarize, summaryEstimator } from './summary';

/** The id of each record's cluster. */
export type Clustering = ReadonlyMap<string, string>;

export interface SuppliedWeights {
  /** The file, for messages. */
  name: string;
  /** Above 0, for every true cluster that is scored. */
  byCluster: ReadonlyMap<string, number>;
}

export interface ClusterOptions {
  /** By record id. */
  names?: ReadonlyMap<string, string>;
  /** By the id of a true cluster. */
  features?: FeatureTable;
  weights?: SuppliedWeights;
  beta?: number;
  /** What to call a cluster of either side, if not by the names of its records. */
  clusterName?: (id: string) => string | undefined;
}

interface TrueCluster extends SampledCluster {
  id: string;
}

/** Scores a predicted clustering against all of the true clusters, or a sample of whole ones. */
export function clusterReport(
  reference: Clustering,
  prediction: Clustering,
  options: ClusterOptions = {},
): ClusterReport {
  const names = options.names && new Names(options.names);
  const predicted = recordsByCluster(prediction);
  const all = recordsByCluster(reference).map(([id, allRecords]) => {
    return { id, allRecords, records: allRecords.filter((record) => prediction.has(record)) };
  });
  const scored = all.filter(({ records }) => records.length > 0);
  const nameOf = (id: string, records: string[]) =>
    options.clusterName?.(id) ?? (names && commonest(names.of(records))) ?? id;

  const predictedIds = predicted.map(([id]) => id);
  const predictedSizes = predicted.map(([, records]) => records.length);
  const predictedIndex = indexer(prediction, predictedIds);
  const overlaps = overlapsOf(scored, predictedIndex);
  const errors = clusterErrors(overlaps, predictedSizes);
  const id = scored.map((cluster) => cluster.id);
  const size = scored.map(({ records }) => records.length);
  const { features, unscored } = divideFeatures(all, options.features);
  const recordIds = [...prediction.keys()].sort(compareText);
  const data: ClusterData = {
    clusters: {
      id,
      name: scored.map((cluster) => nameOf(cluster.id, cluster.allRecords)),
      size,
      unpredicted: scored.map(({ records, allRecords }) => allRecords.length - records.length),
      meanPredictedSize: size.map((own, row) => own + errors.expected_size_difference[row]),
      errors,
      ...(options.weights && { suppliedWeight: weightsById(options.weights, id) }),
      features,
    },
    unscored,
    predicted: {
      id: predictedIds,
      name: predicted.map(([own, records]) => nameOf(own, records)),
      size: predictedSizes,
    },
    overlaps,
    records: {
      id: recordIds,
      cluster: recordIds.map(indexer(reference, id)).map((row) => (row < 0 ? null : row)),
      predicted: recordIds.map(predictedIndex),
    },
    beta: options.beta ?? 1,
  };

  const shared = sum(size);
  const counts = {
    shared,
    referenceOnly: reference.size - shared,
    predictionOnly: prediction.size - shared,
  };
  const trueRecords = all.map(({ allRecords }) => allRecords);
  const predictedRecords = predicted.map(([, records]) => records);
  return {
    ...data,
    counts,
    metrics: clusterMetrics(data),
    estimators: byWeighting(data, (weights) => estimateAll(data, weights)),
    summaryEstimators: byWeighting(data, summaryEstimator(scored, names)),
    summary: {
      reference: summarize(trueRecords, names),
      prediction: summarize(predictedRecords, names),
    },
    notes: notesOn(counts, unscored.id.length),
  };
}

/** Sorted by cluster, so that sums do not depend on the order of the input. */
function recordsByCluster(clustering: Clustering): [string, string[]][] {
  const groups = new Map<string, string[]>();
  clustering.forEach((cluster, record) => addTo(groups, cluster, record));
  return [...groups].sort((a, b) => compareText(a[0], b[0]));
}

/** Gives the place of a record's cluster among `ids`, or -1. */
function indexer(clustering: Clustering, ids: string[]): (record: string) => number {
  const places = new Map<string | undefined, number>(ids.map((id, place) => [id, place]));
  return (record) => places.get(clustering.get(record)) ?? -1;
}

function overlapsOf(clusters: TrueCluster[], predictedIndex: (record: string) => number): Overlaps {
  const overlaps: Overlaps = { cluster: [], predicted: [], shared: [] };
  clusters.forEach(({ records }, cluster) => {
    const parts = [...countValues(records.map(predictedIndex))].sort((a, b) => a[0] - b[0]);
    for (const [predicted, shared] of parts) {
      overlaps.cluster.push(cluster);
      overlaps.predicted.push(predicted);
      overlaps.shared.push(shared);
    }
  });
  return overlaps;
}

/** The features of the clusters that are scored, and of those that are not. */
function divideFeatures(all: TrueCluster[], table: FeatureTable | undefined) {
  const ids = all.map(({ id }) => id);
  const sizes = all.map(({ allRecords }) => allRecords.length);
  const features = joinFeatures(
    [{ name: 'size', kind: 'number', values: sizes }],
    table ? featuresById(table, ids) : [],
  );
  const scored = [...all.keys()].filter((row) => all[row].records.length > 0);
  const unscored = [...all.keys()].filter((row) => all[row].records.length === 0);
  return {
    features: features.map((feature) => selectRows(feature, scored)),
    unscored: {
      id: unscored.map((row) => ids[row]),
      features: features.map((feature) => selectRows(feature, unscored)),
    },
  };
}

function weightsById({ name, byCluster }: SuppliedWeights, ids: string[]): number[] {
  return ids.map((id) => {
    const weight = byCluster.get(id);
    if (weight === undefined) {
      throw new InputError(name, undefined, `the true cluster "${id}" has no weight`);
    }
    return weight;
  });
}

function byWeighting<Value>(
  data: ClusterData,
  compute: (weights: number[]) => Value,
): ByWeighting<Value> {
  return {
    uniform: compute(weightsOf(data, 'uniform')),
    cluster_size: compute(weightsOf(data, 'cluster_size')),
    ...(data.clusters.suppliedWeight && { supplied: compute(weightsOf(data, 'supplied')) }),
  };
}

function estimateAll(data: ClusterData, weights: number[]): Record<Estimator, Estimate> {
  const estimates = ESTIMATORS.map((name) => [name, estimateRatio(termsOf(data, name), weights)]);
  return Object.fromEntries(estimates) as Record<Estimator, Estimate>;
}

function notesOn({ referenceOnly, predictionOnly }: ClusterReport['counts'], unscored: number) {
  const notes: string[] = [];
  if (referenceOnly > 0) {
    const whole = unscored > 0 ? `, among them ${counted(unscored, 'whole cluster')}` : '';
    notes.push(
      `Not scored for lack of a prediction: ${counted(referenceOnly, 'record')}${whole}.`,
    );
  }
  if (predictionOnly > 0) {
    notes.push(
      `The reference lacks ${counted(predictionOnly, 'predicted record')}. The metrics leave ` +
        'such records out; the estimates and the errors of each cluster count them as extra.',
    );
  }
  return notes;
}
