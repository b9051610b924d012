import { CsvError, parse, type Options } from 'csv-parse/sync';
import { splitLines, type Input, type Line } from './input';

export interface Row {
  /** Without blanks around them. */
  cells: string[];
  /** The same with their blanks, which matter where offsets count in a cell. */
  untrimmed?: string[];
  line: number;
  /** The line starts with "#", which is left out of the first cell. */
  isComment: boolean;
}

/** In order of preference: a "|" or ";" is more often inside a cell than between two. */
const SEPARATORS = ['\t', ',', ';', '|'];
const SAMPLE_LINES = 200;
/** A quote still open after this many lines is a slip, and must not swallow the rest. */
const MAX_LINES_IN_CELL = 50;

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

/** The rows that are not empty. One with an unclosed quote is reported and costs no other. */
export async function* readRows(input: Input, separator: string): AsyncGenerator<Row> {
  const pending: Line[] = [];
  for await (const line of input.lines()) {
    pending.push(line);
    yield* takeRows(pending, separator, input, MAX_LINES_IN_CELL);
  }
  yield* takeRows(pending, separator, input, 1);
}

/** Takes rows off `pending`. An open quote waits for more lines until `patience` are there. */
function takeRows(pending: Line[], separator: string, input: Input, patience: number): Row[] {
  const rows: Row[] = [];
  while (pending.length > 0) {
    const { text, number } = pending[0];
    const isComment = text.startsWith('#');
    const row = isComment
      ? { cells: text.slice(1).split(separator), lineCount: 1 }
      : parseRow(pending, separator);
    if (!row && pending.length < patience) {
      break;
    }
    pending.splice(0, row?.lineCount ?? 1);
    const cells = row?.cells.map((cell) => cell.trim());
    if (!cells) {
      input.skip(number, 'a quote is opened and never closed');
    } else if (cells.some((cell) => cell !== '') && !(number === 1 && /^"?sep=/i.test(text))) {
      rows.push({ cells, untrimmed: row?.cells, line: number, isComment });
    }
  }
  return rows;
}

/** The row that starts on the first line, or nothing if its quotes are still open on the last. */
function parseRow(lines: Line[], separator: string) {
  if (!lines[0].text.includes('"')) {
    return { cells: lines[0].text.split(separator), lineCount: 1 };
  }
  let text = '';
  for (const [index, line] of lines.entries()) {
    text += index === 0 ? line.text : `\n${line.text}`;
    const cells = line.text.includes('"') ? parseQuoted(text, separator, index === 0) : undefined;
    if (cells) {
      return { cells, lineCount: index + 1 };
    }
  }
  return undefined;
}

function parseQuoted(text: string, delimiter: string, isOneLine: boolean): string[] | undefined {
  const attempts: Options[] = [{}];
  if (delimiter !== '\t' && /\s"|"\s/.test(text)) {
    attempts.push({ trim: true });
  }
  // Stray quotes, as in 5" disk, are forgiven only on one line: over several they would join rows.
  if (isOneLine) {
    attempts.push({ relax_quotes: true });
  }
  for (const options of attempts) {
    try {
      return parse(text, { delimiter, ...options })[0];
    } catch (error) {
      if (!(error instanceof CsvError)) {
        throw error;
      }
    }
  }
  return undefined;
}
