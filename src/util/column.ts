const FIRST_CAPACITY = 64;
/** The system gives a large array its memory only as it is filled, so room to spare is free. */
const GROWTH = 2;

/** A growing list of unsigned 32-bit numbers. Unlike an array, it lies outside the JavaScript heap. */
export class Column {
  length = 0;
  private values = new Uint32Array(FIRST_CAPACITY);

  at(index: number): number {
    return this.values[index];
  }

  set(index: number, value: number): void {
    this.values[index] = value;
  }

  /** Returns the new number's index. */
  push(value: number): number {
    if (this.length === this.values.length) {
      const larger = new Uint32Array(GROWTH * this.length);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length] = value;
    return this.length++;
  }

  /** A view, which is valid until the next `push`. */
  range(from = 0, to = this.length): Uint32Array {
    return this.values.subarray(from, to);
  }

  /** Empties the list and gives its memory back. */
  clear(): void {
    this.length = 0;
    this.values = new Uint32Array(FIRST_CAPACITY);
  }
}
