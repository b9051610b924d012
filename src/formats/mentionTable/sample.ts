import type { Span } from '../../text/span';
import { codePointsIn } from '../../util/strings';
import { hasDecimals, isMissing, parseWhole, splitRange } from './cells';
import type { Role } from './headings';

/** The 0-based column of each role. */
export type Columns = Partial<Record<Role, number>>;

/** The columns that have no role. */
export function freeColumns(width: number, columns: Columns): number[] {
  const taken = Object.values(columns);
  return Array.from({ length: width }, (_, column) => column).filter((at) => !taken.includes(at));
}

/** How far a quote may be from its offsets if they count in another unit. */
const DRIFT_SHARE = 0.1;
const DRIFT = 5;

/** Returns a function that parses a row's offsets as written, or returns an error message. */
export function spanReader(columns: Columns, rows: string[][]): (cells: string[]) => Span | string {
  const cellOf = (cells: string[], role: Role) => cells[columns[role] ?? -1] ?? '';
  const withDecimals = hasDecimals(rows.map((cells) => cellOf(cells, 'start')));
  const second = (['end', 'length'] as const).find((role) => columns[role] !== undefined);
  return (cells) => {
    const written =
      columns.range === undefined
        ? [cellOf(cells, 'start'), second ? cellOf(cells, second) : '0']
        : splitRange(cellOf(cells, 'range'));
    if (!written) {
      return `expected a start and an end such as 12-17, not "${cellOf(cells, 'range')}"`;
    }
    const [start, other] = written.map((cell) => parseWhole(cell, withDecimals));
    if (start === undefined || other === undefined) {
      return `an offset must be a whole number, not "${written[start === undefined ? 0 : 1]}"`;
    }
    if (second === 'end' || columns.range !== undefined) {
      return { start, end: other };
    }
    return { start, end: start + (second ? other : codePointsIn(cellOf(cells, 'words'))) };
  };
}

/**
 * The first rows of a table under one guess at its offset columns, for testing the other columns.
 */
export class Sample {
  /** The rows whose offsets can be parsed. */
  readonly rows: { cells: string[]; span: Span }[];

  /** `columns` starts with the offset columns. Callers add other roles as they find them. */
  constructor(
    rows: string[][],
    readonly columns: Columns,
  ) {
    const spanOf = spanReader(columns, rows);
    this.rows = rows.flatMap((cells) => {
      const span = spanOf(cells);
      return typeof span === 'string' || span.end < span.start ? [] : [{ cells, span }];
    });
  }

  values(column: number): string[] {
    return this.rows.map(({ cells }) => cells[column] ?? '').filter((cell) => !isMissing(cell));
  }

  /** Whether more than half of a column's filled cells pass a test. */
  mostly(column: number, test: (cell: string, span: Span, cells: string[]) => boolean): boolean {
    const passing = this.rows.filter(({ cells, span }) => {
      return !isMissing(cells[column] ?? '') && test(cells[column], span, cells);
    });
    return passing.length > this.values(column).length / 2;
  }

  /** Whether a column's cells are as long as the spans, or shorter by `slack`. */
  holdsWords(column: number, slack: number): boolean {
    return this.mostly(column, (cell, { start, end }) => {
      return /\p{L}/u.test(cell) && codePointsIn(cell) + slack === end - start;
    });
  }

  /**
   * Whether a column holds the text that the offsets refer to. A snippet around the mention fails.
   */
  holdsText(column: number, words: number | undefined): boolean {
    return this.mostly(column, (cell, { start, end }, cells) => {
      const quoted = cells[words ?? -1];
      if (!quoted) {
        return cell.length >= end - 1 && /\s|[^\p{ASCII}]/u.test(cell);
      }
      const drift = DRIFT + DRIFT_SHARE * start;
      const from = Math.max(0, start - drift - (Buffer.byteLength(cell) - codePointsIn(cell)));
      return cell.slice(from, 2 * start + quoted.length + drift).includes(quoted);
    });
  }

  /** Whether a column is constant within each document, as a year is. */
  goesWithDocument(column: number): boolean {
    const { document = -1 } = this.columns;
    const places = new Set(this.rows.map(({ cells }) => cells[document]));
    const pairs = new Set(this.rows.map(({ cells }) => `${cells[document]}\n${cells[column]}`));
    return pairs.size === places.size && this.rows.length > places.size;
  }

  /**
   * Whether a column numbers the rows or mentions, as in T1, T2. Such values are not concept or
   * document ids.
   */
  holdsCounter(column: number): boolean {
    const numbers = this.values(column).map((cell) => Number(cell.replace(/^[TMm]/, '')));
    const follows = (number: number, index: number) =>
      number <= 1 || number === numbers[index - 1] + 1;
    return numbers.every(follows) && new Set(numbers).size > 1;
  }
}
