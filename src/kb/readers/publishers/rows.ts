// Publishers' tables have fixed columns and no quoting, so a line is simply cut at each separator.
import type { Input } from '../../../io/input';
import { shorten } from '../../../util/strings';

export interface Layout {
  /** What messages call such a file. */
  title: string;
  separator: string;
  /** The least and the most cells in a row. */
  width: [number, number];
  /** Matches the start of every row, and tells this layout from all others. */
  row: RegExp;
  /** Matches the header, whether the publisher writes one or users add it. */
  header?: RegExp;
}

/** Rows in batches, as awaiting each would cost more than reading it. Cells are slices of the file. */
export type Rows = AsyncGenerator<string[][]>;

const LINES_INSPECTED = 10;

/** Whether most of the first lines of a file are rows in this layout. */
export function startsAs(layout: Layout, head: string): boolean {
  const lines = head.split(/[\r\n]+/, 10 * LINES_INSPECTED).filter((line) => hasData(line, layout));
  const first = lines.slice(0, LINES_INSPECTED);
  const rows = first.filter((line) => cellsOf(line, layout) !== undefined);
  return rows.length > 0 && rows.length >= first.length / 2;
}

/** Lines that `keep` refuses are not looked at. Other lines that are no rows are reported. */
export async function* readCells(
  input: Input,
  layout: Layout,
  keep?: (line: string) => boolean,
): Rows {
  for await (const lines of input.lineBatches()) {
    const rows: string[][] = [];
    for (const { text, number } of lines) {
      if (keep && !keep(text)) {
        continue;
      }
      const cells = cellsOf(text, layout);
      if (cells) {
        rows.push(cells);
      } else if (hasData(text, layout)) {
        input.skip(number, faultOf(text, layout));
      }
    }
    yield rows;
  }
}

function cellsOf(line: string, { row, separator, width }: Layout): string[] | undefined {
  const cells = row.test(line) ? line.split(separator) : [];
  return cells.length >= width[0] && cells.length <= width[1] ? cells : undefined;
}

function hasData(line: string, { header }: Layout): boolean {
  return /[^\s|]/.test(line) && !line.startsWith('#') && !header?.test(line);
}

function faultOf(line: string, { title, separator, width: [least, most] }: Layout): string {
  const { length } = line.split(separator);
  return length < least || length > most
    ? `this row has too ${length < least ? 'few' : 'many'} cells for ${title}: "${shorten(line)}"`
    : `the first cells of this row are not those of ${title}: "${shorten(line)}"`;
}
