/** A binary min-heap of columns, ordered by loss. */
export class ColumnQueue {
  private readonly columns: number[] = [];
  private readonly losses: number[] = [];
  private size = 0;

  get least(): number {
    return this.size > 0 ? this.losses[0] : Infinity;
  }

  clear(): void {
    this.size = 0;
  }

  push(column: number, loss: number): void {
    let index = this.size++;
    while (index > 0 && loss < this.losses[(index - 1) >> 1]) {
      const parent = (index - 1) >> 1;
      this.put(index, this.columns[parent], this.losses[parent]);
      index = parent;
    }
    this.put(index, column, loss);
  }

  pop(): number {
    const { columns, losses } = this;
    const first = columns[0];
    const last = --this.size;
    let index = 0;
    for (let child = 1; child < last; child = 2 * index + 1) {
      if (child + 1 < last && losses[child + 1] < losses[child]) {
        child++;
      }
      if (losses[child] >= losses[last]) {
        break;
      }
      this.put(index, columns[child], losses[child]);
      index = child;
    }
    this.put(index, columns[last], losses[last]);
    return first;
  }

  private put(index: number, column: number, loss: number): void {
    this.columns[index] = column;
    this.losses[index] = loss;
  }
}
