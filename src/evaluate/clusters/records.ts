import { addTo } from '../../util/collections';
import { compareText } from '../../util/strings';
import { countValues } from './features';
import type { Overlaps, Records } from './report';

/** The id of each record's cluster. Null is for a record that is listed without one. */
export type Clustering = ReadonlyMap<string, string | null>;

/** All that is known of one record. A clustering that lacks the record is undefined here. */
export interface ClusterRecord {
  id: string;
  name: string | undefined;
  reference: string | null | undefined;
  prediction: string | null | undefined;
  /** The prediction gave it no cluster, so it was given one of its own. */
  isUnassigned?: true;
}

type Side = 'reference' | 'prediction';

export interface Cluster {
  id: string;
  records: ClusterRecord[];
}

/** One for each id in any of the tables. */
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
 * Gives a record that the prediction puts in no cluster one of its own. Left out, it would cost the
 * prediction nothing, and not answering would pay.
 */
export function aloneIfUnassigned(record: ClusterRecord): ClusterRecord {
  const { id, reference, prediction } = record;
  const isLacking = prediction === undefined && typeof reference === 'string';
  return prediction === null || isLacking
    ? { ...record, prediction: `unassigned:${id}`, isUnassigned: true }
    : record;
}

/** Sorted by id, so that sums do not depend on the order of the input. */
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
