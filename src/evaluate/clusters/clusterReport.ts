import { addTo } from '../../text/collections';
import { InputError } from '../../text/problems';
import { counted } from '../../text/strings';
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
  type Records,
} from './report';
import { Names, type SampledCluster, summarize, summaryEstimator } from './summary';

/** The id of each record's cluster. A record with null is not scored, but can be a namesake. */
export type Clustering = ReadonlyMap<string, string | null>;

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

interface Cluster {
  id: string;
  records: string[];
}

type TrueCluster = Cluster & SampledCluster;

/** Scores a predicted clustering against all of the true clusters, or a sample of whole ones. */
export function clusterReport(
  reference: Clustering,
  prediction: Clustering,
  options: ClusterOptions = {},
): ClusterReport {
  const names = options.names && new Names(options.names);
  const predicted = clustersOf(prediction);
  const all = clustersOf(reference).map(({ id, records }) => ({
    id,
    allRecords: records,
    records: records.filter((record) => typeof prediction.get(record) === 'string'),
  }));
  const scored = all.filter(({ records }) => records.length > 0);
  const nameOf = (id: string, records: string[]) =>
    options.clusterName?.(id) ?? (names && commonest(names.of(records))) ?? id;

  const records = indexRecords(scored, predicted);
  const overlaps = overlapsOf(records, scored.length);
  const predictedSizes = predicted.map((cluster) => cluster.records.length);
  const errors = clusterErrors(overlaps, predictedSizes);
  const id = scored.map((cluster) => cluster.id);
  const size = scored.map((cluster) => cluster.records.length);
  const { features, unscored } = divideFeatures(all, options.features);
  const data: ClusterData = {
    clusters: {
      id,
      name: scored.map((cluster) => nameOf(cluster.id, cluster.allRecords)),
      size,
      unpredicted: scored.map(({ allRecords }, row) => allRecords.length - size[row]),
      meanPredictedSize: size.map((own, row) => own + errors.expected_size_difference[row]),
      errors,
      ...(options.weights && { suppliedWeight: weightsById(options.weights, id) }),
      features,
    },
    unscored,
    predicted: {
      id: predicted.map((cluster) => cluster.id),
      name: predicted.map((cluster) => nameOf(cluster.id, cluster.records)),
      size: predictedSizes,
    },
    overlaps,
    records,
    beta: options.beta ?? 1,
  };

  const trueRecords = all.map(({ allRecords }) => allRecords);
  const predictedRecords = predicted.map((cluster) => cluster.records);
  const shared = sum(size);
  const counts = {
    shared,
    referenceOnly: sum(trueRecords.map(({ length }) => length)) - shared,
    predictionOnly: records.id.length - shared,
  };
  return {
    ...data,
    counts,
    metrics: clusterMetrics(data),
    estimators: byWeighting(data, (weights) => estimateAll(data, weights)),
    summaryEstimators: byWeighting(data, summaryEstimator(scored, names)),
    summary: {
      reference: summarize(trueRecords, names?.among(reference)),
      prediction: summarize(predictedRecords, names?.among(prediction)),
    },
    notes: notesOn(counts, unscored.id.length),
  };
}

/** Sorted by id, so that sums do not depend on the order of the input. */
function clustersOf(clustering: Clustering): Cluster[] {
  const groups = new Map<string, string[]>();
  clustering.forEach((cluster, record) => {
    if (cluster !== null) {
      addTo(groups, cluster, record);
    }
  });
  return [...groups.keys()].sort().map((id) => ({ id, records: groups.get(id) ?? [] }));
}

function indexRecords(scored: Cluster[], predicted: Cluster[]): Records {
  const id = predicted.flatMap(({ records }) => records).sort();
  const rowOf = new Map<string, number>();
  id.forEach((record, row) => rowOf.set(record, row));
  const fill = <Value>(column: (Value | number)[], clusters: Cluster[]) => {
    clusters.forEach(({ records }, index) => {
      records.forEach((record) => (column[rowOf.get(record) ?? 0] = index));
    });
    return column;
  };
  return {
    id,
    cluster: fill(new Array<null>(id.length).fill(null), scored),
    predicted: fill(new Array<number>(id.length).fill(0), predicted),
  };
}

function overlapsOf(records: Records, clusterCount: number): Overlaps {
  const holders = Array.from({ length: clusterCount }, (): number[] => []);
  records.cluster.forEach((cluster, row) => {
    if (cluster !== null) {
      holders[cluster].push(records.predicted[row]);
    }
  });
  const overlaps: Overlaps = { cluster: [], predicted: [], shared: [] };
  holders.forEach((own, cluster) => {
    countValues(own).forEach((shared, predicted) => {
      overlaps.cluster.push(cluster);
      overlaps.predicted.push(predicted);
      overlaps.shared.push(shared);
    });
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
    notes.push(`Not scored for lack of a prediction: ${counted(referenceOnly, 'record')}${whole}.`);
  }
  if (predictionOnly > 0) {
    notes.push(
      `The reference lacks ${counted(predictionOnly, 'predicted record')}. The metrics leave ` +
        'such records out; the estimates and the errors of each cluster count them as extra.',
    );
  }
  return notes;
}
