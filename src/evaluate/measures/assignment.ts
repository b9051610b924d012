import { sum } from '../../util/collections';
import { ColumnQueue } from './columnQueue';

/** For each row, the columns that it may be matched with and the weight of each match. */
export type Edges = { column: number; weight: number }[][];

/**
 * Returns the weight of a maximum-weight bipartite matching, found by shortest augmenting paths.
 * The graph is kept sparse: a few wrong links join all clusters into one component, and the dense
 * matrix that libraries need would have 225 million cells for 15,000 clusters.
 */
export function maxMatchingWeight(edges: Edges, columnCount: number): number {
  const matching = new Matching(edges, columnCount);
  // Add the heaviest rows first. Later rows then rarely displace them, so searches stay short.
  const worth = edges.map((own) => own.reduce((most, { weight }) => Math.max(most, weight), 0));
  [...edges.keys()].sort((a, b) => worth[b] - worth[a]).forEach((row) => matching.add(row));
  return matching.weight();
}

const NONE = -1;

/** A maximum-weight matching that grows one row at a time. */
class Matching {
  /** The edges in compressed sparse row form: a row's edges start at `firstEdge[row]`. */
  private readonly firstEdge: Int32Array;
  private readonly rowOfEdge: Int32Array;
  private readonly columnOfEdge: Int32Array;
  private readonly weightOfEdge: Float64Array;

  private readonly edgeOfRow: Int32Array;
  private readonly rowOfColumn: Int32Array;
  /** The dual variable of each column. At these prices, no row prefers another column. */
  private readonly prices: Float64Array;

  /** During a search: the cost of the cheapest path to each column, and that path's last edge. */
  private readonly losses: Float64Array;
  private readonly takenBy: Int32Array;
  private reached: number[] = [];
  private readonly queue = new ColumnQueue();
  /** The cheapest free column found so far. Paths that cost as much are pruned. */
  private end = NONE;

  constructor(given: Edges, columnCount: number) {
    const edgeCount = sum(given.map(({ length }) => length + 1));
    this.firstEdge = new Int32Array(given.length + 1);
    this.rowOfEdge = new Int32Array(edgeCount);
    this.columnOfEdge = new Int32Array(edgeCount);
    this.weightOfEdge = new Float64Array(edgeCount);
    let edge = 0;
    given.forEach((own, row) => {
      // Each row gets a dummy column of weight 0, which represents leaving it unmatched.
      for (const { column, weight } of [...own, { column: columnCount + row, weight: 0 }]) {
        this.rowOfEdge[edge] = row;
        this.columnOfEdge[edge] = column;
        this.weightOfEdge[edge++] = weight;
      }
      this.firstEdge[row + 1] = edge;
    });
    const size = columnCount + given.length;
    this.edgeOfRow = new Int32Array(given.length).fill(NONE);
    this.rowOfColumn = new Int32Array(size).fill(NONE);
    this.prices = new Float64Array(size);
    this.losses = new Float64Array(size).fill(Infinity);
    this.takenBy = new Int32Array(size);
  }

  weight(): number {
    return this.edgeOfRow.reduce((total, edge) => total + this.weightOfEdge[edge], 0);
  }

  /** Adds a row, using Dijkstra's algorithm to find the cheapest augmenting path. */
  add(newRow: number): void {
    const { queue, losses, prices } = this;
    this.end = NONE;
    this.offer(newRow, 0, -Infinity);
    while (queue.least < losses[this.end]) {
      const loss = queue.least;
      const column = queue.pop();
      // Skip stale queue entries, for which a cheaper path has since been found.
      if (loss === losses[column]) {
        const holder = this.rowOfColumn[column];
        const given = this.weightOfEdge[this.edgeOfRow[holder]] - prices[column];
        this.offer(holder, loss + given, loss);
      }
    }
    const endLoss = losses[this.end];
    for (const column of this.reached) {
      prices[column] += Math.max(0, endLoss - losses[column]);
      losses[column] = Infinity;
    }
    this.reached = [];
    queue.clear();
    this.shiftAlongChain();
  }

  /** Relaxes a row's edges. `floor` stops rounding errors from making a longer path cheaper. */
  private offer(row: number, base: number, floor: number): void {
    const { losses, prices, columnOfEdge, weightOfEdge } = this;
    let bound = this.end === NONE ? Infinity : losses[this.end];
    for (let edge = this.firstEdge[row]; edge < this.firstEdge[row + 1]; edge++) {
      const column = columnOfEdge[edge];
      const loss = Math.max(floor, base + prices[column] - weightOfEdge[edge]);
      if (loss >= bound || loss >= losses[column]) {
        continue;
      }
      this.reached.push(column);
      losses[column] = loss;
      this.takenBy[column] = edge;
      if (this.rowOfColumn[column] === NONE) {
        this.end = column;
        bound = loss;
      } else {
        this.queue.push(column, loss);
      }
    }
  }

  private shiftAlongChain(): void {
    for (let column = this.end; column !== NONE;) {
      const edge = this.takenBy[column];
      const row = this.rowOfEdge[edge];
      const formerEdge = this.edgeOfRow[row];
      this.edgeOfRow[row] = edge;
      this.rowOfColumn[column] = row;
      column = formerEdge === NONE ? NONE : this.columnOfEdge[formerEdge];
    }
  }
}
