import { countLeading, type Span } from './span';

/**
 * The unit of the offsets in a file. In memory, offsets always count UTF-16 code units.
 * - `codePoints`: Unicode code points, as in Python.
 * - `portable`: code points, with CRLF as one, so that Windows and Linux checkouts agree.
 */
type OffsetUnit = 'codePoints' | 'portable';

/** For each unit, the pairs of UTF-16 code units that count as one character. */
const PAIRS: Record<OffsetUnit, RegExp> = {
  codePoints: /[\ud800-\udbff][\udc00-\udfff]/g,
  portable: /[\ud800-\udbff][\udc00-\udfff]|\r\n/g,
};

/** Converts the offsets of one text between UTF-16 and the unit of a file. */
export class Offsets {
  /** The length of the text in the file's unit. */
  readonly length: number;
  private readonly pairStarts: number[];

  constructor(text: string, unit: OffsetUnit) {
    // Most texts have no such pair, and `search` finds that out several times faster than
    // `matchAll`.
    const pairs = text.search(PAIRS[unit]) < 0 ? [] : [...text.matchAll(PAIRS[unit])];
    this.pairStarts = pairs.map(({ index }) => index);
    this.length = text.length - this.pairStarts.length;
  }

  toFile({ start, end }: Span): Span {
    return { start: this.offsetToFile(start), end: this.offsetToFile(end) };
  }

  fromFile({ start, end }: Span): Span {
    return { start: this.offsetFromFile(start), end: this.offsetFromFile(end) };
  }

  private offsetToFile(offset: number): number {
    const starts = this.pairStarts;
    return starts.length === 0
      ? offset
      : offset - countLeading(starts.length, (index) => starts[index] < offset);
  }

  private offsetFromFile(offset: number): number {
    const starts = this.pairStarts;
    return starts.length === 0
      ? offset
      : offset + countLeading(starts.length, (index) => starts[index] - index < offset);
  }
}

export function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

/** A zero-based line and column, as editors count them. The column is in UTF-16 code units. */
export interface Position {
  line: number;
  column: number;
}

/** Finds the line and column of offsets in one text. */
export class LineIndex {
  private readonly starts = [0];

  constructor(text: string) {
    for (const match of text.matchAll(/\r\n|\n|\r/g)) {
      this.starts.push(match.index + match[0].length);
    }
  }

  positionAt(offset: number): Position {
    const line = countLeading(this.starts.length, (index) => this.starts[index] <= offset) - 1;
    return { line, column: offset - this.starts[line] };
  }
}
