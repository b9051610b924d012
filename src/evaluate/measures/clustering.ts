import { memoize, memoizeWeakly, sum } from '../../util/collections';
import { maxMatchingWeight, type Edges } from './assignment';
import type { Keys } from './keys';
import type { Field, Rows } from './rows';
import { countsOf, type Counts } from './score';

/** The contingency table of gold clusters against system clusters. */
export interface Contingency {
  goldSizes: number[];
  systemSizes: number[];
  /** Only the non-empty cells. */
  cells: { gold: number; system: number; shared: number }[];
}

/**
 * Builds the contingency table. Clusters span documents. A mention that is listed in two clusters
 * counts in the first.
 */
export function contingencyOf(rows: Rows, fields: readonly Field[]): Contingency {
  return tablesOf(rows)(rows.table.keysOf(fields));
}

/** Cached, because several measures use the same table. */
const tablesOf = memoizeWeakly((rows: Rows) => memoize((keys: Keys) => tabulate(rows, keys)));

function tabulate(rows: Rows, keys: Keys): Contingency {
  const [goldRows, systemRows] = [rows.gold, rows.system].map((side) => keys.distinct(side));
  const entities = rows.table.keysOf(['eid']);
  const [gold, system] = [goldRows, systemRows].map((side) => clustersOf(side, entities));
  const cells = new Map<number, Contingency['cells'][number]>();
  keys.placesAmong(goldRows, systemRows).forEach((systemPlace, goldPlace) => {
    if (systemPlace < 0) {
      return;
    }
    const goldCluster = gold.clusterAt[goldPlace];
    const systemCluster = system.clusterAt[systemPlace];
    const place = goldCluster * system.sizes.length + systemCluster;
    const cell = cells.get(place);
    if (cell) {
      cell.shared++;
    } else {
      cells.set(place, { gold: goldCluster, system: systemCluster, shared: 1 });
    }
  });
  return { goldSizes: gold.sizes, systemSizes: system.sizes, cells: [...cells.values()] };
}

/** Numbers the clusters of these rows in order of first appearance. */
function clustersOf(rows: readonly number[], entities: Keys) {
  const firstRows = entities.distinct(rows);
  const clusterAt = entities.placesAmong(rows, firstRows);
  const sizes = firstRows.map(() => 0);
  clusterAt.forEach((cluster) => sizes[cluster]++);
  return { sizes, clusterAt };
}

function pairsAmong(count: number): number {
  return (count * (count - 1)) / 2;
}

function pairsWithin(sizes: readonly number[]): number {
  return sum(sizes.map(pairsAmong));
}

export function muc({ goldSizes, systemSizes, cells }: Contingency): Counts {
  const links = (sizes: number[]) => sum(sizes) - sizes.length;
  const kept = links(cells.map(({ shared }) => shared));
  return countsOf(kept, kept, links(systemSizes), links(goldSizes));
}

export function bCubed({ goldSizes, systemSizes, cells }: Contingency): Counts {
  const ptp = sum(cells.map(({ system, shared }) => shared ** 2 / systemSizes[system]));
  const rtp = sum(cells.map(({ gold, shared }) => shared ** 2 / goldSizes[gold]));
  return countsOf(ptp, rtp, sum(systemSizes), sum(goldSizes));
}

export function mentionCeaf(table: Contingency): Counts {
  const best = bestAlignment(table, ({ shared }) => shared);
  return countsOf(best, best, sum(table.systemSizes), sum(table.goldSizes));
}

export function entityCeaf(table: Contingency): Counts {
  const { goldSizes, systemSizes } = table;
  const best = bestAlignment(
    table,
    ({ gold, system, shared }) => (2 * shared) / (goldSizes[gold] + systemSizes[system]),
  );
  return countsOf(best, best, systemSizes.length, goldSizes.length);
}

function bestAlignment(
  { goldSizes, systemSizes, cells }: Contingency,
  weigh: (cell: Contingency['cells'][number]) => number,
): number {
  const edges: Edges = goldSizes.map(() => []);
  cells.forEach((cell) => edges[cell.gold].push({ column: cell.system, weight: weigh(cell) }));
  return maxMatchingWeight(edges, systemSizes.length);
}

/** Counts the pairs of mentions that both sides put in the same cluster. */
export function pairwise({ goldSizes, systemSizes, cells }: Contingency): Counts {
  const together = pairsWithin(cells.map(({ shared }) => shared));
  return countsOf(together, together, pairsWithin(systemSizes), pairsWithin(goldSizes));
}

/** Counts the pairs of mentions that both sides put in different clusters. */
export function pairwiseNegative(table: Contingency): Counts {
  const { goldSizes, systemSizes, cells } = table;
  const sharedOfGold = goldSizes.map(() => 0);
  const sharedOfSystem = systemSizes.map(() => 0);
  for (const { gold, system, shared } of cells) {
    sharedOfGold[gold] += shared;
    sharedOfSystem[system] += shared;
  }
  const across = (sizes: number[]) => pairsAmong(sum(sizes)) - pairsWithin(sizes);
  const apart = across(sharedOfGold) - pairsWithin(sharedOfSystem) + pairwise(table).ptp;
  return countsOf(apart, apart, across(systemSizes), across(goldSizes));
}
