/** For each row, the columns that it may be matched with, and what each match is worth. */
export type Edges = { column: number; weight: number }[][];

/**
 * The greatest total weight of a one-to-one matching, by shortest augmenting paths.
 *
 * A few wrong links join all clusters of a corpus into one component. The libraries want a dense
 * matrix of it, which is 225 million cells for 15,000 clusters; this visits only the edges.
 */
export function maxMatchingWeight(given: Edges, columnCount: number): number {
  // A row stays unmatched by taking a column of its own, which is worth nothing.
  const edges = given.map((own, row) => [...own, { column: columnCount + row, weight: 0 }]);
  const size = columnCount + edges.length;
  const price = new Float64Array(size);
  const rowOfColumn = new Int32Array(size).fill(-1);
  const matchOfRow = edges.map(() => ({ column: -1, weight: 0 }));

  edges.forEach((_, newRow) => {
    const settled = new Map<number, Step>();
    const heap = new StepHeap();
    const offer = (row: number, base: number) => {
      for (const { column, weight } of edges[row]) {
        if (!settled.has(column)) {
          const loss = base + price[column] - weight;
          heap.push({ row, column, weight, loss, isFree: rowOfColumn[column] < 0 });
        }
      }
    };

    offer(newRow, 0);
    let end = heap.pop();
    for (; !end.isFree; end = heap.pop()) {
      if (!settled.has(end.column)) {
        settled.set(end.column, end);
        const holder = rowOfColumn[end.column];
        offer(holder, end.loss - price[end.column] + matchOfRow[holder].weight);
      }
    }
    for (const { column, loss } of settled.values()) {
      price[column] += end.loss - loss;
    }
    for (let step: Step | undefined = end; step;) {
      const vacated: number = matchOfRow[step.row].column;
      matchOfRow[step.row] = step;
      rowOfColumn[step.column] = step.row;
      step = settled.get(vacated);
    }
  });
  return matchOfRow.reduce((sum, { weight }) => sum + weight, 0);
}

/** A row takes a column, at the end of a chain of such moves that gives up `loss` in all. */
interface Step {
  row: number;
  column: number;
  weight: number;
  loss: number;
  isFree: boolean;
}

/** The least loss first. Counts tie often, and among ties a free column ends the search at once. */
class StepHeap {
  private readonly steps: Step[] = [];

  push(step: Step): void {
    const { steps } = this;
    let index = steps.length;
    for (; index > 0 && precedes(step, steps[(index - 1) >> 1]); index = (index - 1) >> 1) {
      steps[index] = steps[(index - 1) >> 1];
    }
    steps[index] = step;
  }

  /** It is never empty, as a row's own column is free until the search ends there. */
  pop(): Step {
    const { steps } = this;
    const [first] = steps;
    const last = steps.pop() as Step;
    let index = 0;
    for (let child = 1; child < steps.length; child = 2 * index + 1) {
      if (child + 1 < steps.length && precedes(steps[child + 1], steps[child])) {
        child++;
      }
      if (!precedes(steps[child], last)) {
        break;
      }
      steps[index] = steps[child];
      index = child;
    }
    if (steps.length > 0) {
      steps[index] = last;
    }
    return first;
  }
}

function precedes(a: Step, b: Step): boolean {
  return a.loss < b.loss || (a.loss === b.loss && a.isFree && !b.isFree);
}
