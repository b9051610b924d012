import { isDecided, type Mention } from '../model/mention';
import { extent, type Span } from '../text/span';
import type { CountLoss } from './format';

// What the formats with one tab-separated mention a line have in common.

/** The cells of a line, without blanks around them and without empty cells at the end. */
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

/** What ends a line for Python's `splitlines` and codecs, through which most tools read. */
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

/** The offsets in two cells, or why there are none. They may still cover nothing. */
export function parseOffsets(start = '', end = ''): Span | string {
  if (isOffset(start) && isOffset(end)) {
    return { start: Number(start), end: Number(end) };
  }
  return `an offset must be a whole number, not "${isOffset(start) ? end : start}"`;
}

/** The span from a first to a last character, or why there is none. */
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

/** The mentions that a line can hold, each with its one span. Counts what is left behind. */
export function* flatMentions(mentions: Mention[], lose: CountLoss): Generator<[Mention, Span]> {
  for (const mention of mentions) {
    if (mention.status === 'REJECTED') {
      lose('rejected mentions');
      continue;
    }
    if (mention.spans.length > 1) {
      lose('gaps in discontinuous mentions');
    }
    if (mention.note !== undefined) {
      lose('notes');
    }
    if (isDecided(mention)) {
      lose('statuses and authors of decisions');
    }
    yield [mention, extent(mention.spans)];
  }
}
