// Serialises nested lists into one Int32Array, which can be transferred between threads without
// copying. The data is untyped, so the reader must make the same sequence of calls as the writer.
import type { Span } from './span';

export class NumberListWriter {
  private readonly numbers: number[] = [];

  number(value: number): void {
    this.numbers.push(value);
  }

  list<Item>(items: readonly Item[], write: (item: Item) => void): void {
    this.number(items.length);
    for (const item of items) {
      write(item);
    }
  }

  span({ start, end }: Span): void {
    this.numbers.push(start, end);
  }

  spans(spans: readonly Span[]): void {
    this.list(spans, (span) => this.span(span));
  }

  /** Writes one number for each code unit, so it suits only short strings. */
  text(text: string): void {
    this.list(text.split(''), (unit) => this.number(unit.charCodeAt(0)));
  }

  finish(): Int32Array {
    return new Int32Array(this.numbers);
  }
}

/** Reads what a `NumberListWriter` wrote. */
export class NumberListReader {
  private position = 0;

  constructor(private readonly numbers: Int32Array) {}

  number(): number {
    return this.numbers[this.position++];
  }

  list<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.number(); left > 0; left--) {
      items.push(read());
    }
    return items;
  }

  span(): Span {
    return { start: this.number(), end: this.number() };
  }

  spans(): Span[] {
    return this.list(() => this.span());
  }

  text(): string {
    return String.fromCharCode(...this.list(() => this.number()));
  }
}
