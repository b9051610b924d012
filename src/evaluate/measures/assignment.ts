import { sum } from '../../util/collections';
import { ColumnQueue } from './columnQueue';

/** For each row, the columns that it may be matched with, and what each match is worth. */
export type Edges = { column: number; weight: number }[][];

/**
 * The greatest total weight of a one-to-one matching, by shortest augmenting paths.
 *
 * A few wrong links join all clusters of a corpus into one component. The libraries want a dense
 * matrix of it, which is 225 million cells for 15,000 clusters; this visits only the edges.
 */
export function maxMatchingWeight(edges: Edges, columnCount: number): number {
  const matching = new Matching(edges, columnCount);
  // Rows that are worth most go first. The later ones then seldom oust them, and searches stay short.
  const worth = edges.map((own) => own.reduce((most, { weight }) => Math.max(most, weight), 0));
  [...edges.keys()].sort((a, b) => worth[b] - worth[a]).forEach((row) => matching.add(row));
  return matching.weight();
}

const NONE = -1;

/** The best matching of the rows that were added so far. */
class Matching {
  /** The edges, row after row. Those of a row start at its `firstEdge`. */
  private readonly firstEdge: Int32Array;
  private readonly rowOfEdge: Int32Array;
  private readonly columnOfEdge: Int32Array;
  private readonly weightOfEdge: Float64Array;

  private readonly edgeOfRow: Int32Array;
  private readonly rowOfColumn: Int32Array;
  /** At these prices, no row would rather have another column. */
  private readonly prices: Float64Array;

  /** During a search: the least that a chain of moves gives up to take a column, and its last edge. */
  private readonly losses: Float64Array;
  private readonly takenBy: Int32Array;
  private reached: number[] = [];
  private readonly queue = new ColumnQueue();
  /** The free column with the least loss so far. No chain that loses as much is worth following. */
  private end = NONE;

  constructor(given: Edges, columnCount: number) {
    const edgeCount = sum(given.map(({ length }) => length + 1));
    this.firstEdge = new Int32Array(given.length + 1);
    this.rowOfEdge = new Int32Array(edgeCount);
    this.columnOfEdge = new Int32Array(edgeCount);
    this.weightOfEdge = new Float64Array(edgeCount);
    let edge = 0;
    given.forEach((own, row) => {
      // A row stays unmatched by taking a column of its own, which is worth nothing.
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

  /** Dijkstra's search for the cheapest chain in which each row takes the next one's column. */
  add(newRow: number): void {
    const { queue, losses, prices } = this;
    this.end = NONE;
    this.offer(newRow, 0, -Infinity);
    while (queue.least < losses[this.end]) {
      const loss = queue.least;
      const column = queue.pop();
      // Otherwise a cheaper way to this column was found after it was queued.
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

  /** Lets a row try each of its columns. `floor` keeps rounding from making a longer chain cheaper. */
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
