import { addTo } from '../../util/collections';
import { compareText } from '../../util/strings';
import { countValues } from './features';
import type { Overlaps, Records } from './report';

/** Maps each record id to its cluster id, or to null if the record is listed without a cluster. */
export type Clustering = ReadonlyMap<string, string | null>;

/** One record joined across the tables. A cluster is undefined if that table lacks the record. */
export interface ClusterRecord {
  id: string;
  name: string | undefined;
  reference: string | null | undefined;
  prediction: string | null | undefined;
  /** Set if the prediction gave the record no cluster, so that it was made a singleton. */
  isUnassigned?: true;
}

type Side = 'reference' | 'prediction';

export interface Cluster {
  id: string;
  records: ClusterRecord[];
}

/** Joins the tables, with one record for each id that occurs in any of them. */
export function joinRecords(
  reference: Clustering,
  prediction: Clustering,
  names?: ReadonlyMap<string, string>,
): ClusterRecord[] {
  const ids = new Set([...reference.keys(), ...prediction.keys(), ...(names?.keys() ?? [])]);
  return Array.from(ids, (id) => ({
    id,
    name: names?.get(id),
    reference: reference.get(id),
    prediction: prediction.get(id),
  }));
}

/**
 * Makes a record without a predicted cluster a singleton. Dropping the record instead would reward
 * a system for not answering.
 */
export function aloneIfUnassigned(record: ClusterRecord): ClusterRecord {
  const { id, reference, prediction } = record;
  const isLacking = prediction === undefined && typeof reference === 'string';
  return prediction === null || isLacking
    ? { ...record, prediction: `unassigned:${id}`, isUnassigned: true }
    : record;
}

/** Groups records into clusters, sorted by id so that rounding does not depend on input order. */
export function clustersOf(records: readonly ClusterRecord[], side: Side): Cluster[] {
  const groups = new Map<string, ClusterRecord[]>();
  for (const record of records) {
    const cluster = record[side];
    if (typeof cluster === 'string') {
      addTo(groups, cluster, record);
    }
  }
  return [...groups.keys()].sort().map((id) => ({ id, records: groups.get(id) ?? [] }));
}

export function isPredicted({ prediction }: ClusterRecord): boolean {
  return typeof prediction === 'string';
}

export function indexRecords(
  records: readonly ClusterRecord[],
  scored: Cluster[],
  predicted: Cluster[],
): Records {
  const [scoredRows, predictedRows] = [scored, predicted].map(
    (clusters) => new Map<unknown, number>(clusters.map(({ id }, row) => [id, row])),
  );
  const sorted = records.filter(isPredicted).sort((a, b) => compareText(a.id, b.id));
  return {
    id: sorted.map(({ id }) => id),
    cluster: sorted.map(({ reference }) => scoredRows.get(reference) ?? null),
    predicted: sorted.map(({ prediction }) => predictedRows.get(prediction) ?? 0),
  };
}

export function overlapsOf(records: Records, clusterCount: number): Overlaps {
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
