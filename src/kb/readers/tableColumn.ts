import type { Row } from '../../io/table';

/** The null markers of R, pandas, databases, spreadsheets and NCBI. */
const NO_VALUE = /^(-+|\\N|#?N\/A|n\/a|<NA>|NULL|null|NaN|nan|None|NA)$/;

/** A URL, a CURIE, a number, a date, or a code with more digits than a symbol has. */
const CODE = /^(<?https?:\S+|[\w.-]+:\S*\d\S*|[^\p{L}]+|[A-Z]+_?\d{4,}|[A-Z]+_\w*\d\w*)$/u;
const SENTENCE = /\.$|(\S+\s+){6}/;
const END_LENGTH = 150;

/** One column of a table's sample rows, with heuristics about its content. */
export class Column {
  /** The cells that are neither empty nor a null marker. */
  readonly values: string[];
  /** A table uses one null convention. If it has empty cells, "NA" is a value (noradrenaline). */
  private readonly hasEmptyCells: boolean;

  constructor(
    readonly index: number,
    /** Empty if the table has no header. */
    readonly heading: string,
    private readonly rows: Row[],
  ) {
    const cells = rows.map((row) => row.cells[index] ?? '');
    this.hasEmptyCells = cells.includes('');
    this.values = cells.filter((cell) => this.isValue(cell));
  }

  /** The column's name for messages. */
  get title(): string {
    return this.heading === '' ? `column ${this.index + 1}` : `"${this.heading}"`;
  }

  isValue(cell: string): boolean {
    return cell !== '' && !(NO_VALUE.test(cell) && (!this.hasEmptyCells || !/\p{L}/u.test(cell)));
  }

  shareOf(pattern: RegExp): number {
    const fitting = this.values.filter((cell) => pattern.test(endsOf(cell)));
    return fitting.length / (this.values.length || 1);
  }

  get distinctCount(): number {
    return new Set(this.values).size;
  }

  get holdsIds(): boolean {
    const isFull = this.values.length > 0.6 * this.rows.length;
    return isFull && this.shareOf(/^(\S*\d\S*|<?https?:\S+)$/) > 0.6;
  }

  get holdsWords(): boolean {
    return this.values.length > 0 && this.shareOf(CODE) <= 0.5;
  }

  get holdsSentences(): boolean {
    return !this.values.some((cell) => cell.includes('|')) && this.shareOf(SENTENCE) > 0.5;
  }

  /** Whether the column holds row numbers, counted from 0 or 1. */
  get isCounter(): boolean {
    const start = this.values[0] === '0' ? 0 : 1;
    return this.values.length > 0 && this.values.every((cell, row) => cell === `${start + row}`);
  }

  /**
   * Whether a value occurs with at least `repeats` ids on average, as classes do and labels do not.
   */
  isSharedAmong(ids: Column, repeats = 2): boolean {
    const filled = this.rows.filter(({ cells }) => this.isValue(cells[this.index] ?? ''));
    const pairs = new Set(filled.map(({ cells }) => `${cells[ids.index]}\n${cells[this.index]}`));
    return pairs.size > 1 && pairs.size >= repeats * this.distinctCount;
  }
}

/**
 * Shortens a huge cell to its two ends, which are enough to classify it and keep the regexes fast.
 */
function endsOf(cell: string): string {
  return cell.length > 2 * END_LENGTH ? cell.slice(0, END_LENGTH) + cell.slice(-END_LENGTH) : cell;
}

export function columnsOf(rows: Row[], headings: string[] = []): Column[] {
  const lengthOf = (cells: string[]) => cells.findLastIndex((cell) => cell !== '') + 1;
  const width = Math.max(lengthOf(headings), ...rows.map(({ cells }) => lengthOf(cells)));
  return Array.from(
    { length: width },
    (_, index) => new Column(index, headings[index] ?? '', rows),
  );
}
