import type { Mention } from '../model/mention';
import { extent, type Span } from '../text/span';
import type { CountLoss } from './format';
import { loseDecision, loseGaps } from './losses';

// Helpers for formats that have one tab-separated mention on each line.

/** Splits a line at tabs, trims the cells, and drops empty cells at the end. */
export function splitCells(line: string): string[] {
  const row = line.trimEnd();
  const cells: string[] = [];
  // `split` takes twice as long on lines this short.
  let start = 0;
  for (let tab = row.indexOf('\t'); tab >= 0; tab = row.indexOf('\t', start)) {
    cells.push(row.slice(start, tab).trim());
    start = tab + 1;
  }
  cells.push(row.slice(start).trim());
  return cells;
}

/** The line breaks of Python's `splitlines` and codecs module, which most tools read files with. */
// eslint-disable-next-line no-control-regex
export const LINE_BREAKS = /[\n\v\f\r\x1c-\x1e\x85\u2028\u2029]/g;

const CELL_BREAKS = new RegExp(`\\t|${LINE_BREAKS.source}`, 'g');

export function joinCells(cells: (string | number)[]): string {
  return `${cells.map((cell) => String(cell).replace(CELL_BREAKS, ' ')).join('\t')}\n`;
}

export function isNumber(cell: string | undefined): boolean {
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(cell ?? '');
}

function isOffset(cell: string): boolean {
  return /^\d{1,15}$/.test(cell);
}

/** Parses two offsets, or returns an error message. The span may still be empty. */
export function parseOffsets(start = '', end = ''): Span | string {
  if (isOffset(start) && isOffset(end)) {
    return { start: Number(start), end: Number(end) };
  }
  return `an offset must be a whole number, not "${isOffset(start) ? end : start}"`;
}

/** Parses a span with an inclusive end, or returns an error message. */
export function parseInclusiveSpan(first = '', last = ''): Span | string {
  const offsets = parseOffsets(first, last);
  if (typeof offsets === 'string') {
    return offsets;
  }
  const { start, end } = offsets;
  return start <= end
    ? { start, end: end + 1 }
    : `the span from ${first} to ${last} covers nothing`;
}

/** Yields each mention that one line can hold, with a single span, and counts what is lost. */
export function* flatMentions(mentions: Mention[], lose: CountLoss): Generator<[Mention, Span]> {
  for (const mention of mentions) {
    if (mention.status === 'REJECTED') {
      lose('rejected mentions');
      continue;
    }
    loseGaps(mention, lose);
    loseDecision(mention, lose);
    yield [mention, extent(mention.spans)];
  }
}
