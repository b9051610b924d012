import { CsvError, parse, type Options } from 'csv-parse/sync';
import { hasHiddenBreaks, restoreBreaks } from './cellBreaks';
import { splitLines, type Input, type Line } from './input';

export interface Row {
  /** The cells, trimmed. */
  cells: string[];
  /** The cells with their white space, which matters where offsets count within a cell. */
  untrimmed?: string[];
  line: number;
  /** The line starts with "#", which is left out of the first cell. */
  isComment: boolean;
}

/** In order of preference: a "|" or ";" is more often inside a cell than between two. */
const SEPARATORS = ['\t', ',', ';', '|'];
const SAMPLE_LINES = 200;
/**
 * A quote that is still open after this many characters is a mistake, and must not swallow the
 * rest.
 */
const MAX_ROW_LENGTH = 10_000_000;
/** Limits the work, since a row is parsed again at the end of each cell that has a line break. */
const MAX_CELLS_WITH_LINES = 50;

/** The separator that cuts most lines into the same number of cells, if any cuts them at all. */
export function detectSeparator(head: string): string | undefined {
  const declared = /^"?sep=(.)"?[\r\n]/i.exec(head)?.[1];
  if (declared) {
    return declared;
  }
  const lines = splitLines(head.replace(/"[^"]{0,2000}"/g, 'x'))
    .filter((line) => /[^\s,;]/.test(line) && !line.startsWith('#'))
    .slice(0, SAMPLE_LINES);
  let best: string | undefined;
  let bestScore = 0;
  for (const separator of SEPARATORS) {
    const widths = lines.map((line) => line.split(separator).length).filter((width) => width > 1);
    const usual = mostCommon(widths);
    const agreeing = widths.filter((width) => width === usual).length;
    // A tab is never part of a name, so rows need not agree on how many they have.
    const score = widths.length + (separator === '\t' ? widths.length : agreeing);
    if (widths.length >= lines.length / 2 && score > bestScore) {
      best = separator;
      bestScore = score;
    }
  }
  return best;
}

export function mostCommon(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) {
    counts.set(value, (counts.get(value) ?? 0) + 1);
  }
  const [first] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0]);
  return first?.[0] ?? 0;
}

/** R's write.table starts each row with its number, and gives that column no heading. */
export function headingsWithRowNames(headings: string[], data: string[][]): string[] {
  const isNamed = (cells: string[]) =>
    cells.length === headings.length + 1 && /^\d+$/.test(cells[0]) && cells.at(-1) !== '';
  const names = new Set(data.map(([name]) => name));
  const hasNames = data.length > 0 && names.size === data.length && data.every(isNamed);
  return hasNames && headings.length > 1 ? ['', ...headings] : headings;
}

/** Reads the rows that are not empty. A row with an unclosed quote is reported and skipped. */
export async function* readRows(input: Input, separator: string): AsyncGenerator<Row> {
  const splitter = new RowSplitter(separator, (line) => {
    input.skip(line, 'a quote is opened and never closed');
  });
  for await (const lines of input.lineBatches()) {
    yield* splitter.add(lines);
  }
  yield* splitter.end();
}

/**
 * The first rows in the head of a file, for detecting its format. If the head ends within a quoted
 * cell, the cell is closed there.
 */
export function firstRows(head: string, separator: string, count: number): Row[] {
  const split = (start: string) => {
    const splitter = new RowSplitter(separator, () => undefined);
    const lines = splitLines(start);
    const rows: Row[] = [];
    for (let index = 0; index < lines.length && rows.length < count; index++) {
      rows.push(...splitter.add([{ text: lines[index], number: index + 1 }]));
    }
    return { rows, isCut: splitter.isInQuotes && rows.length < count };
  };
  const { rows, isCut } = split(head);
  return (isCut ? split(`${head.trimEnd()}"`).rows : rows).slice(0, count);
}

/** Groups lines into rows. A quoted cell may span many lines, but a stray quote joins no rows. */
class RowSplitter {
  /** The lines of a row whose quote is still open. */
  private held: Line[] = [];
  private heldLength = 0;
  private closedCells = 0;
  /** The most cells that a row has had. */
  private width = 0;

  constructor(
    private readonly separator: string,
    private readonly onUnclosed: (line: number) => void,
  ) {}

  get isInQuotes(): boolean {
    return this.held.length > 0;
  }

  add(lines: Line[]): Row[] {
    const rows: Row[] = [];
    const waiting = lines.toReversed();
    for (let line = waiting.pop(); line; line = waiting.pop()) {
      const again = this.isInQuotes ? this.continueRow(line, rows) : this.startRow(line, rows);
      again?.reverse().forEach((each) => waiting.push(each));
    }
    return rows;
  }

  end(): Row[] {
    let rows: Row[] = [];
    while (this.isInQuotes) {
      const again = this.release(rows, this.separator === '\t');
      rows = rows.concat(this.add(again));
    }
    return rows;
  }

  private startRow(line: Line, rows: Row[]): undefined {
    const isComment = line.text.startsWith('#');
    const text = isComment ? line.text.slice(1) : line.text;
    const plain = text.split(this.separator);
    const cells = text.includes('"') ? parseQuoted(text, this.separator, true) : plain;
    if (typeof cells === 'string' && !isComment) {
      [this.held, this.heldLength, this.closedCells] = [[line], text.length, 0];
      return;
    }
    // Between tabs, a quote at the start of one cell and at the end of another are two characters.
    const isPlain =
      typeof cells === 'string' ||
      (this.separator === '\t' && cells.length < plain.length && plain.length === this.width);
    this.emit(rows, line, isPlain ? plain : cells, isComment);
  }

  /** Returns the lines that turn out to be rows of their own, to be read again. */
  private continueRow(line: Line, rows: Row[]): Line[] | undefined {
    this.held.push(line);
    this.heldLength += line.text.length + 1;
    const isPastLimit = this.heldLength > MAX_ROW_LENGTH || this.closedCells > MAX_CELLS_WITH_LINES;
    if (!isPastLimit && !line.text.replace(/""|\\"(?=.)/g, '').includes('"')) {
      return undefined;
    }
    const text = this.held.map((each) => each.text).join('\n');
    const cells = isPastLimit ? 'broken' : parseQuoted(text, this.separator, false);
    if (cells === 'open') {
      this.closedCells++;
      return undefined;
    }
    if (cells === 'broken') {
      return this.release(rows, this.separator === '\t');
    }
    if (this.holdsWholeRows(cells)) {
      return this.release(rows, true);
    }
    this.emit(rows, this.held[0], cells, false);
    this.held = [];
    return undefined;
  }

  /**
   * Whether each line that two quotes enclose is a row like the first. Lines of prose have commas
   * too, so there the rows must be full, and start with values of one shape.
   */
  private holdsWholeRows(asOneRow: string[]): boolean {
    const [first, ...others] = this.held
      .filter(({ text }) => text.trim() !== '')
      .map(({ text }) => text.split(this.separator));
    const width = this.width || first.length;
    const shapeOf = ([cell]: string[]) => cell.replace(/\d+/g, '0');
    const isRow = (cells: string[]) =>
      this.separator === '\t'
        ? cells.length > 1 && cells.length <= width && (cells[0] !== '' || first[0] === '')
        : cells.length === width && width > 1 && shapeOf(cells) === shapeOf(first);
    const enclosesSeparators = asOneRow.some((cell) => cell.includes(this.separator));
    return enclosesSeparators && isRow(first) && others.every(isRow);
  }

  /**
   * Emits or reports the first held line, whose quote opens no cell. Returns the other held lines.
   */
  private release(rows: Row[], isCharacter: boolean): Line[] {
    const [first, ...others] = this.held;
    this.held = [];
    if (isCharacter) {
      this.emit(rows, first, first.text.split(this.separator), false);
    } else {
      this.onUnclosed(first.number);
    }
    return others;
  }

  private emit(rows: Row[], { text, number }: Line, written: string[], isComment: boolean) {
    const untrimmed = hasHiddenBreaks(text) ? written.map((cell) => restoreBreaks(cell)) : written;
    const cells = untrimmed.map((cell) => cell.trim());
    if (cells.some((cell) => cell !== '') && !(number === 1 && /^"?sep=/i.test(text))) {
      this.width = Math.max(this.width, cells.length);
      rows.push({ cells, untrimmed, line: number, isComment });
    }
  }
}

/** The cells of one row, or whether its quote is still open or can no longer be closed. */
function parseQuoted(text: string, delimiter: string, isOneLine: boolean) {
  const attempts: Options[] = [{}];
  if (delimiter !== '\t' && /\s"|"\s/.test(text)) {
    attempts.push({ trim: true });
  }
  // R's write.table puts a backslash before a quote within a cell.
  if (text.includes('\\"')) {
    attempts.push({ escape: '\\' });
  }
  // Stray quotes, as in 5" disk, are forgiven only on one line: over several they would join rows.
  if (isOneLine) {
    attempts.push({ relax_quotes: true });
  }
  let isOpen = false;
  for (const options of attempts) {
    if (isOpen && options.relax_quotes) {
      break;
    }
    try {
      return parse(text, { delimiter, ...options })[0];
    } catch (error) {
      if (!(error instanceof CsvError)) {
        throw error;
      }
      isOpen ||= error.code === 'CSV_QUOTE_NOT_CLOSED';
    }
  }
  return isOpen ? 'open' : 'broken';
}
