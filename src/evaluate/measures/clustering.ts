import { maxMatchingWeight, type Edges } from './assignment';
import { distinct, keyMaker, type Field, type Row, type Rows } from './rows';
import { countsOf, sum, type Counts } from './score';

/** How the two sides' clusters share their mentions. */
export interface Contingency {
  goldSizes: number[];
  systemSizes: number[];
  /** Only the pairs of clusters that share some. */
  cells: { gold: number; system: number; shared: number }[];
}

/** Clusters reach across documents. A key that is listed in two of them stays in the first. */
export function contingencyOf(rows: Rows, fields: readonly Field[]): Contingency {
  const keyOf = keyMaker(rows, fields);
  const [gold, system] = [rows.gold, rows.system].map((side) => clustersOf(distinct(side, keyOf)));
  const cells = new Map<number, Contingency['cells'][number]>();
  for (const [key, goldCluster] of gold.clusterOf) {
    const systemCluster = system.clusterOf.get(key);
    if (systemCluster !== undefined) {
      const place = goldCluster * system.sizes.length + systemCluster;
      const cell = cells.get(place) ?? { gold: goldCluster, system: systemCluster, shared: 0 };
      cells.set(place, cell);
      cell.shared++;
    }
  }
  return { goldSizes: gold.sizes, systemSizes: system.sizes, cells: [...cells.values()] };
}

function clustersOf(byKey: Map<number, Row>) {
  const numbers = new Map<number, number>();
  const sizes: number[] = [];
  const clusterOf = new Map<number, number>();
  for (const [key, { eid }] of byKey) {
    const cluster = numbers.get(eid) ?? sizes.push(0) - 1;
    numbers.set(eid, cluster);
    sizes[cluster]++;
    clusterOf.set(key, cluster);
  }
  return { sizes, clusterOf };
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

/** Pairs of mentions that both sides put together. */
export function pairwise({ goldSizes, systemSizes, cells }: Contingency): Counts {
  const together = pairsWithin(cells.map(({ shared }) => shared));
  return countsOf(together, together, pairsWithin(systemSizes), pairsWithin(goldSizes));
}

/** Pairs of mentions that both sides keep apart. */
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
