import { isDecided, type Mention } from '../model/mention';
import { extent, type Span } from '../text/span';
import type { CountLoss } from './format';

// What the formats with one tab-separated mention a line have in common.

/** The cells of a line, without blanks around them and without empty cells at the end. */
export function splitCells(line: string): string[] {
  return line
    .trimEnd()
    .split('\t')
    .map((cell) => cell.trim());
}

export function joinCells(cells: (string | number)[]): string {
  return `${cells.map((cell) => String(cell).replace(/[\t\r\n]/g, ' ')).join('\t')}\n`;
}

export function isNumber(cell: string | undefined): boolean {
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(cell ?? '');
}

/** The offsets in two cells, or why there are none. They may still cover nothing. */
export function parseOffsets(start = '', end = ''): Span | string {
  const fault = [start, end].find((cell) => !/^\d{1,15}$/.test(cell));
  return fault === undefined
    ? { start: Number(start), end: Number(end) }
    : `an offset must be a whole number, not "${fault}"`;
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
