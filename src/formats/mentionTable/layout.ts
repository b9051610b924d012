// Finds a table's header, if it has one, and what each column holds.
import type { Span } from '../../text/span';
import type { Row } from '../../io/table';
import { looksLikeId } from '../common/toolExports';
import { isMissing, isShortCode, parseScore, parseWhole, splitRange } from './cells';
import { columnsHeaded, type HeadedColumn, type Role, type Side } from './headings';
import { takeLinkAndClass } from './linkChoice';
import { holdsTitles } from './linkValues';
import { freeColumns, Sample, type Columns } from './sample';

export interface Layout {
  columns: Columns;
  header?: Row;
  /** The index of the first data row. Earlier rows are titles and the header. */
  firstRow: number;
  /** Whether the table is clearly a table of mentions, and not merely readable as one. */
  isCertain: boolean;
}

export const SAMPLED_ROWS = 200;
const MAX_TITLE_ROWS = 10;
/**
 * Without headings, offsets are searched for only in narrow tables, among the first numeric
 * columns.
 */
const MAX_COLUMNS = 50;
const MAX_NUMBER_COLUMNS = 6;
const MAX_USUAL_LENGTH = 100;
/** Span length minus quote length for exclusive ends, inclusive ends, and ends one too high. */
const SLACKS = [0, -1, 1];

/** Detects the layout from a table's first rows, or returns an error message. */
export function findLayout(rows: Row[], side?: Side): Layout | string {
  const top = rows.slice(0, MAX_TITLE_ROWS + 1);
  const at = top.findIndex(({ cells }) => {
    const namesOffsets = (['start', 'range'] as const).some((role) => {
      return columnsHeaded(role, cells).length > 0;
    });
    return namesOffsets && cells.filter(Boolean).length > 1 && !cells.some(isWhole);
  });
  const byHeadings = at < 0 ? undefined : fromHeadings(rows, at, side);
  if (typeof byHeadings === 'object') {
    return byHeadings;
  }
  const byValues = fromValues(rows);
  return typeof byValues === 'object' ? byValues : (byHeadings ?? byValues);
}

function isWhole(cell: string): boolean {
  return parseWhole(cell) !== undefined;
}

function fromHeadings(rows: Row[], at: number, side: Side | undefined): Layout | string {
  const header = rows[at];
  const data = rows.slice(at + 1).map(({ cells }) => cells);
  const { offsetSide, ...columns } = headedOffsets(header.cells, data, side);
  if (columns.start === undefined && columns.range === undefined) {
    return 'the column of the starts does not hold whole numbers';
  }
  const sample = new Sample(data, columns);
  const take = (role: Role, fits: (headed: HeadedColumn) => boolean = () => true) => {
    columns[role] = columnsHeaded(role, header.cells, side).find((headed) => {
      return !Object.values(columns).includes(headed.column) && fits(headed);
    })?.column;
  };
  const hasEnds = [columns.end, columns.length, columns.range].some((each) => each !== undefined);
  const isEmpty = sample.rows.length === 0;

  take('words', ({ column, rank, side: whose }) => {
    const fits = SLACKS.some((slack) => sample.holdsWords(column, slack));
    const goesWithOffsets = whose === offsetSide || whose === undefined;
    const isDistinctive = rank < 2 && goesWithOffsets;
    return (
      isDistinctive || (hasEnds ? fits && goesWithOffsets : !sample.holdsText(column, undefined))
    );
  });
  if (!hasEnds && columns.words === undefined) {
    return 'there is a column of starts, but none of ends, lengths or quoted words';
  }
  take('text', ({ column, rank }) =>
    isEmpty ? rank === 0 : sample.holdsText(column, columns.words),
  );
  take('document', ({ side: whose }) => whose === undefined);
  takeLinkAndClass(header.cells, sample, side);
  const linkSide = columnsHeaded('id', header.cells).find(
    ({ column }) => column === columns.id,
  )?.side;
  for (const role of ['score', 'note', 'author', 'status'] as const) {
    take(role, ({ side: whose }) => whose === undefined || whose === (side ?? linkSide));
  }
  return { columns, header, firstRow: at + 1, isCertain: areDistinctive(columns, isEmpty) };
}

/**
 * Whether enough roles were found. Words such as "from" and "name" also occur in comma-separated
 * prose.
 */
function areDistinctive(columns: Columns, isEmpty: boolean): boolean {
  const has = (...roles: Role[]) => roles.some((role) => columns[role] !== undefined);
  if (has('end', 'length', 'range')) {
    return has('document', 'text') || (has('words') && (!isEmpty || has('id')));
  }
  return !isEmpty && has('document', 'text', 'id');
}

function headedOffsets(headings: string[], data: string[][], side: Side | undefined) {
  const find = (role: Role, isValue: (cell: string) => unknown, beside?: HeadedColumn) =>
    columnsHeaded(role, headings, side).find(({ column, side: whose }) => {
      const values = data.map((cells) => cells[column] ?? '').filter((cell) => !isMissing(cell));
      const goesWithStart = beside === undefined || whose === beside.side;
      return goesWithStart && values.filter(isValue).length >= values.length / 2;
    });
  const start = find('start', isWhole);
  const range = start ? undefined : find('range', splitRange);
  const end = start && find('end', isWhole, start);
  const length = start && !end ? find('length', isWhole, start) : undefined;
  const found = Object.entries({ start, end, length, range }).filter(([, headed]) => headed);
  const columns: Columns = Object.fromEntries(found.map(([role, each]) => [role, each?.column]));
  return { ...columns, offsetSide: (start ?? range)?.side };
}

/** Infers the columns from their values, for a table with no header or with unknown headings. */
function fromValues(rows: Row[]): Layout | string {
  const firstRow = rows.findIndex(({ cells }) => cells.filter(isWhole).length >= 2);
  if (firstRow < 0 || firstRow > MAX_TITLE_ROWS + 1) {
    return 'no columns of offsets are found; head them "start" and "end"';
  }
  const data = rows.slice(firstRow).map(({ cells }) => cells);
  const width = data[0].length;
  const guess = width <= MAX_COLUMNS ? guessOffsets(data, width) : undefined;
  if (!guess) {
    return 'it is unclear which columns are the offsets; head them "start" and "end"';
  }
  const { columns, sample } = guess;
  const take = (role: Role, fits: (column: number) => boolean) => {
    columns[role] = freeColumns(width, columns).find(fits);
  };
  if (columns.words !== undefined) {
    take('text', (column) => sample.holdsText(column, columns.words));
  }
  const isBeforeOffsets = (column: number) => column < (columns.start ?? 0);
  take('document', (column) => isBeforeOffsets(column) && !sample.holdsCounter(column));
  if (columns.document === undefined) {
    take('document', isBeforeOffsets);
  }
  if (columns.document === undefined && columns.text === undefined) {
    return 'it is unclear which column names the document; head it "document"';
  }
  const isFraction = (cell: string) => /[.,%]/.test(cell) && parseScore(cell) !== undefined;
  take('id', (column) => sample.mostly(column, looksLikeId));
  take('score', (column) => sample.mostly(column, isFraction));
  if (columns.id === undefined) {
    take('id', (column) => !isBeforeOffsets(column) && sample.mostly(column, hasDigitAndNoBlank));
  }
  if (columns.id === undefined) {
    take('id', (column) => holdsTitles(sample, column));
  }
  take('class', (column) => sample.mostly(column, (cell) => /^\p{L}[\p{L}_-]*$/u.test(cell)));

  const above = rows[firstRow - 1] as Row | undefined;
  const header =
    above && above.cells.filter(Boolean).length >= Math.max(3, width - 1) ? above : undefined;
  const isLinkedSpan = (cell: string, { start, end }: Span) =>
    (looksLikeId(cell) || isShortCode(cell)) && end - start <= MAX_USUAL_LENGTH;
  // With unknown headings, the numbers are probably not offsets.
  const hasLinks = !header && columns.id !== undefined && sample.mostly(columns.id, isLinkedSpan);
  // Require several rows: in a single one, two numbers may give a word's length by chance.
  const hasWords = columns.words !== undefined && sample.rows.length > 1;
  // Prose may list numbers and codes too, but its first cell does not look like a document id.
  const startsWithId = (cell: string) => !/\s/.test(cell) || /\.\w+$/.test(cell);
  const isLinked =
    hasLinks && (columns.document === undefined || sample.mostly(columns.document, startsWithId));
  return { columns, header, firstRow, isCertain: hasWords || isLinked };
}

function hasDigitAndNoBlank(cell: string): boolean {
  return /\d/.test(cell) && !/\s/.test(cell);
}

/** Finds two numeric columns that give the lengths of a third. Falls back on columns 2 and 3. */
function guessOffsets(data: string[][], width: number) {
  const numbers = freeColumns(width, {})
    .filter(
      (column) => data.filter((cells) => isWhole(cells[column] ?? '')).length > data.length / 2,
    )
    .slice(0, MAX_NUMBER_COLUMNS);
  const pairs = numbers.flatMap((start) =>
    numbers.filter((other) => other > start).map((other) => [start, other]),
  );
  // Try adjacent columns first: a document number and a length would fit the words too.
  pairs.sort(([a, b], [c, d]) => b - a - (d - c));
  const guesses = [
    ...pairs.map(([start, end]): Columns => ({ start, end })),
    ...pairs.map(([start, length]): Columns => ({ start, length })),
  ]
    .map((columns) => ({ columns, sample: new Sample(data, columns) }))
    .filter(({ sample }) => sample.rows.length > data.length / 2);
  for (const slack of SLACKS) {
    for (const { columns, sample } of guesses) {
      const words = freeColumns(width, columns).find((column) => {
        return sample.holdsWords(column, slack) && !sample.mostly(column, looksLikeId);
      });
      if (words !== undefined) {
        columns.words = words;
        return { columns, sample };
      }
    }
  }
  return guesses.find(({ columns }) => columns.start === 1 && columns.end === 2);
}
