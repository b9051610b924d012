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
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(cell ?? '');
}

/** The span in two cells, or why there is none. */
export function parseSpan(start = '', end = '', { inclusive = false } = {}): Span | string {
  const fault = [start, end].find((cell) => !/^\d{1,15}$/.test(cell));
  if (fault !== undefined) {
    return `an offset must be a whole number, not "${fault}"`;
  }
  const span = { start: Number(start), end: Number(end) + (inclusive ? 1 : 0) };
  return span.start < span.end ? span : `the span from ${start} to ${end} covers nothing`;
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
