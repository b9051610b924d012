/** Roughly how much faster `fill` is, per element, than resetting elements one by one. */
const FILL_ADVANTAGE = 20;

/**
 * An integer key for each row of a table. Keys are dense, so a typed array replaces a hash table.
 * Each method takes time proportional to the rows passed in, which matters when thousands of
 * documents are scored one by one.
 */
export class Keys {
  /**
   * Scratch space: for each key, the index of its first row in the current list. -1 between calls.
   */
  private readonly places: Int32Array;

  private constructor(
    private readonly byRow: Int32Array,
    readonly count: number,
  ) {
    this.places = new Int32Array(count).fill(-1);
  }

  /** Gives rows the same key if their values are equal. `items` has one item for each row. */
  static from<Item>(items: readonly Item[], valueOf: (item: Item) => unknown): Keys {
    const known = new Map<unknown, number>();
    const byRow = new Int32Array(items.length);
    let previous: unknown;
    for (let row = 0; row < items.length; row++) {
      const value = valueOf(items[row]);
      // Some columns, such as the document's, come in long runs.
      if (row > 0 && value === previous) {
        byRow[row] = byRow[row - 1];
      } else {
        byRow[row] = known.get(value) ?? known.set(value, known.size).size - 1;
      }
      previous = value;
    }
    return new Keys(byRow, known.size);
  }

  /** Combines two keys: rows get the same key if they agree in both. */
  and(other: Keys): Keys {
    const firstRow = new Int32Array(this.count).fill(-1);
    const nextRow = new Int32Array(this.byRow.length);
    for (let row = this.byRow.length - 1; row >= 0; row--) {
      nextRow[row] = firstRow[this.byRow[row]];
      firstRow[this.byRow[row]] = row;
    }
    const byRow = new Int32Array(this.byRow.length);
    const latest = new Int32Array(other.count).fill(-1);
    let count = 0;
    for (let own = 0; own < this.count; own++) {
      const countBefore = count;
      for (let row = firstRow[own]; row >= 0; row = nextRow[row]) {
        const key = other.byRow[row];
        if (latest[key] < countBefore) {
          latest[key] = count++;
        }
        byRow[row] = latest[key];
      }
    }
    return new Keys(byRow, count);
  }

  of(row: number): number {
    return this.byRow[row];
  }

  /** Returns the first row with each key. */
  distinct(rows: readonly number[]): readonly number[] {
    const { places, byRow } = this;
    const keyCount = this.note(rows);
    const kept =
      keyCount === rows.length ? rows : rows.filter((row, place) => places[byRow[row]] === place);
    this.forget(kept);
    return kept;
  }

  /** For each row, returns the index of the first row in `others` with the same key, or -1. */
  placesAmong(rows: readonly number[], others: readonly number[]): number[] {
    this.note(others);
    const found = rows.map((row) => this.places[this.byRow[row]]);
    this.forget(others);
    return found;
  }

  /** Counts the rows whose key occurs in `others`. */
  countAmong(rows: readonly number[], others: readonly number[]): number {
    this.note(others);
    const { places, byRow } = this;
    let count = 0;
    for (let place = 0; place < rows.length; place++) {
      count += Number(places[byRow[rows[place]]] >= 0);
    }
    this.forget(others);
    return count;
  }

  /** Fills `places`, and returns the number of distinct keys. */
  private note(rows: readonly number[]): number {
    const { places, byRow } = this;
    let keyCount = 0;
    for (let place = 0; place < rows.length; place++) {
      const key = byRow[rows[place]];
      if (places[key] < 0) {
        places[key] = place;
        keyCount++;
      }
    }
    return keyCount;
  }

  private forget(rows: readonly number[]): void {
    if (rows.length * FILL_ADVANTAGE > this.count) {
      this.places.fill(-1);
    } else {
      rows.forEach((row) => (this.places[this.byRow[row]] = -1));
    }
  }
}
