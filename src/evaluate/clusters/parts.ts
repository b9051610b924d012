import { groupBy, sum } from '../../util/collections';
import type { ClusterData } from './report';

/** A predicted cluster that contains records of a true cluster. Several parts mean a split. */
export interface ClusterPart {
  /** An index into `predicted`. */
  predicted: number;
  shared: number;
  /** The other true clusters merged into this part, largest share first. */
  foreign: { cluster: number; shared: number }[];
  /** The number of its records that the reference lacks. */
  unreferenced: number;
}

/**
 * Describes how a true cluster was split or merged, largest part first. Computed on demand, because
 * with one huge predicted cluster the lists for all true clusters would take quadratic space.
 */
export function partsOf({ overlaps, predicted }: ClusterData, cluster: number): ClusterPart[] {
  const rows = [...overlaps.cluster.keys()];
  const mostFirst = (a: number, b: number) => overlaps.shared[b] - overlaps.shared[a];
  const ownRows = rows.filter((row) => overlaps.cluster[row] === cluster).sort(mostFirst);
  const holders = new Set(ownRows.map((row) => overlaps.predicted[row]));
  const rowsByHolder = groupBy(
    rows.filter((row) => holders.has(overlaps.predicted[row])).sort(mostFirst),
    (row) => overlaps.predicted[row],
  );
  return ownRows.map((ownRow) => {
    const holder = overlaps.predicted[ownRow];
    const held = (rowsByHolder.get(holder) ?? []).map((row) => ({
      cluster: overlaps.cluster[row],
      shared: overlaps.shared[row],
    }));
    return {
      predicted: holder,
      shared: overlaps.shared[ownRow],
      foreign: held.filter((other) => other.cluster !== cluster),
      unreferenced: predicted.size[holder] - sum(held.map(({ shared }) => shared)),
    };
  });
}
