import { sum } from '../../util/collections';
import { InputError } from '../../util/problems';
import { counted } from '../../util/strings';
import { clusterErrors } from './errors';
import { estimateRatio, termsOf, weightsOf } from './estimators';
import { commonest, featuresById, type FeatureTable, joinFeatures, selectRows } from './features';
import { clusterMetrics } from './metrics';
import {
  aloneIfUnassigned,
  type Cluster,
  type Clustering,
  type ClusterRecord,
  clustersOf,
  indexRecords,
  isPredicted,
  joinRecords,
  overlapsOf,
} from './records';
import {
  type ByWeighting,
  type ClusterData,
  type ClusterReport,
  type Estimate,
  type Estimator,
  ESTIMATORS,
} from './report';
import { Names, namesOf, type SampledCluster, summarize, summaryEstimator } from './summary';

export interface SuppliedWeights {
  /** The file name, for error messages. */
  name: string;
  /** A positive weight for every true cluster that is scored. */
  byCluster: ReadonlyMap<string, number>;
}

export interface ClusterOptions {
  /** The name of each record, by record id. */
  names?: ReadonlyMap<string, string>;
  /** Features keyed by the id of a true cluster. */
  features?: FeatureTable;
  weights?: SuppliedWeights;
  beta?: number;
  /**
   * Leaves out records without a predicted cluster, as ER-Evaluation does. By default each becomes
   * a singleton.
   */
  dropUnassigned?: boolean;
  /** Returns a display name for a cluster. The default is the commonest name among its records. */
  clusterName?: (id: string) => string | undefined;
}

const NO_CLUSTER = 'no cluster';

type TrueCluster = Cluster & SampledCluster;

/** Scores a predicted clustering against the true clusters, or against a sample of whole ones. */
export function clusterReport(
  reference: Clustering,
  prediction: Clustering,
  { names, ...options }: ClusterOptions = {},
): ClusterReport {
  const records = joinRecords(reference, prediction, names);
  return reportOnRecords(records, { ...options, hasNames: names !== undefined });
}

/** Like `clusterReport`, for tables that are already joined by record. */
export function reportOnRecords(
  joined: readonly ClusterRecord[],
  options: Omit<ClusterOptions, 'names'> & { hasNames: boolean },
): ClusterReport {
  const given = options.dropUnassigned ? joined : joined.map(aloneIfUnassigned);
  const namesAmong = (records: readonly ClusterRecord[]) =>
    options.hasNames ? new Names(records) : undefined;
  const predicted = clustersOf(given, 'prediction');
  const all = clustersOf(given, 'reference').map(({ id, records }) => ({
    id,
    allRecords: records,
    records: records.filter(isPredicted),
  }));
  const scored = all.filter(({ records }) => records.length > 0);
  const nameOf = (id: string, records: ClusterRecord[]) =>
    options.clusterName?.(id) ?? commonest(namesOf(records)) ?? id;

  const records = indexRecords(given, scored, predicted);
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
      unpredicted: scored.map(({ allRecords }) => allRecords.filter(lacksPrediction).length),
      meanPredictedSize: size.map((own, row) => own + errors.expected_size_difference[row]),
      errors,
      ...(options.weights && { suppliedWeight: weightsById(options.weights, id) }),
      features,
    },
    unscored,
    predicted: {
      id: predicted.map((cluster) => cluster.id),
      name: predicted.map(({ id: own, records: members }) =>
        members[0].isUnassigned ? NO_CLUSTER : nameOf(own, members),
      ),
      size: predictedSizes,
    },
    overlaps,
    records,
    beta: options.beta ?? 1,
  };

  const trueRecords = all.map(({ allRecords }) => allRecords);
  const predictedRecords = predicted.map((cluster) => cluster.records);
  const referenceOnly = trueRecords.flat().filter(lacksPrediction).length;
  const counts = {
    shared: sum(trueRecords.map(({ length }) => length)) - referenceOnly,
    referenceOnly,
    predictionOnly: records.id.length - sum(size),
  };
  return {
    ...data,
    counts,
    metrics: clusterMetrics(data),
    estimators: byWeighting(data, (weights) => estimateAll(data, weights)),
    summaryEstimators: byWeighting(data, summaryEstimator(scored, namesAmong(given))),
    summary: {
      reference: summarize(
        trueRecords,
        namesAmong(given.filter((one) => one.reference !== undefined)),
      ),
      prediction: summarize(
        predictedRecords,
        namesAmong(given.filter((one) => one.prediction !== undefined)),
      ),
    },
    notes: notesOn(counts, unscored.id.length, options.dropUnassigned),
  };
}

function lacksPrediction(record: ClusterRecord): boolean {
  return record.isUnassigned ?? !isPredicted(record);
}

/** Splits the feature values into those of scored clusters and those of unscored ones. */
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

function notesOn(
  { referenceOnly, predictionOnly }: ClusterReport['counts'],
  unscored: number,
  areDropped = false,
) {
  const notes: string[] = [];
  if (referenceOnly > 0 && !areDropped) {
    const records = counted(referenceOnly, 'record');
    notes.push(`The prediction puts ${records} in no cluster. Each is scored as standing alone.`);
  } else if (referenceOnly > 0) {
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
