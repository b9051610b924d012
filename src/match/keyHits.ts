/**
 * The sequences of words that have the hash of a key, sorted by start. They are not verified yet.
 *
 * Half of all hits come to nothing, such as "was" for the symbol "WAS". So they are kept as numbers,
 * and only a verified hit becomes an object.
 */
export class KeyHits {
  count = 0;
  private readonly numbers: number[] = [];

  add(start: number, end: number, key: number): void {
    const { numbers } = this;
    const place = 3 * this.count++;
    numbers[place] = start;
    numbers[place + 1] = end;
    numbers[place + 2] = key;
  }

  startOf(hit: number): number {
    return this.numbers[3 * hit];
  }

  endOf(hit: number): number {
    return this.numbers[3 * hit + 1];
  }

  keyOf(hit: number): number {
    return this.numbers[3 * hit + 2];
  }
}
