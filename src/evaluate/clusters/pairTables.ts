// Reads tables of which two columns are used: an id, and its cluster, name or weight.
import type { Input } from '../../io/input';
import { InputError } from '../../util/problems';
import type { Row } from '../../io/table';
import {
  columnsHeaded,
  type Entry,
  idIn,
  idsIn,
  isSameRow,
  readTable,
  validRows,
} from './tableRows';

interface PairColumns {
  /** Patterns for the headings of the two columns, most specific first. */
  keys: RegExp[];
  values: RegExp[];
  /** A heading for the value column that is accepted only if no other matches. */
  lastResort?: RegExp;
  /** The headings that error messages recommend. */
  wanted: string;
}

export interface PairTable {
  /** The file name, for error messages. */
  name: string;
  /** `source` is the data set that the record comes from, where the table has such a column. */
  entries: (Entry & { source?: string })[];
  sourceHeading?: string;
}

const SOURCE = /^(source|src)?(dataset|table|source|database|file|origin)(name|id)?$/;
/** Matches the affix in headings such as "id_l" and "id_r", "id1" and "id2", or "left_id". */
const END_OF_LINK =
  /[\s_.-](l|r|a|b|x|y)$|[12]$|left|right|^[lr]table|^(source|target|from|to)(?![a-z])/gi;

/**
 * Reads the two columns, found by their headings. A table with only two columns needs no header.
 */
export async function readPairs(input: Input, columns: PairColumns): Promise<PairTable> {
  const { keys, values, lastResort, wanted } = columns;
  const [first, ...rest] = await readTable(input, [...keys, /^(cluster|concept|entity)$/], wanted);
  const namedValue =
    chooseColumn(input, first, values) ?? (lastResort && chooseColumn(input, first, [lastResort]));
  const namedKey = chooseColumn(input, first, keys);
  const filled = [...first.cells.keys()].filter((column) => first.cells[column] !== '');
  if (namedKey === undefined && listsLinks(first)) {
    const message = `these rows are pairs of records; join them into clusters, and write ${wanted}`;
    throw new InputError(input.name, first.line, message);
  }
  if (filled.length > 2 && (namedKey === undefined || namedValue === undefined)) {
    const message = `there are ${filled.length} columns; head the two that count ${wanted}`;
    throw new InputError(input.name, first.line, message);
  }
  const pair = filled.length === 2 ? filled : [0, 1];
  const keyColumn = namedKey ?? pair.find((column) => column !== namedValue) ?? 0;
  const valueColumn = namedValue ?? pair.find((column) => column !== keyColumn) ?? 1;
  const isNamed = namedKey !== undefined || namedValue !== undefined;
  const hasHeading = isNamed || isUnknownHeading(input, [first, ...rest], keyColumn, wanted);
  const [sourceColumn] = filled.length > 2 ? columnsHeaded(first, SOURCE) : [];
  const rows = hasHeading ? rest.filter((row) => !isSameRow(row, first)) : [first, ...rest];
  const valid = validRows(input, rows, [keyColumn, valueColumn], first.cells.length);
  const [ids, contents] = [idsIn(valid, keyColumn), idsIn(valid, valueColumn)];
  const entries = valid.map((row, index) => ({
    id: ids[index],
    content: contents[index],
    line: row.line,
    source: sourceColumn === undefined ? undefined : idIn(row, sourceColumn),
  }));
  return { name: input.name, entries, sourceHeading: first.cells[sourceColumn] };
}

/**
 * Returns the column with the most specific heading. Throws on a tie, and warns about weaker
 * matches.
 */
function chooseColumn(input: Input, header: Row, headings: RegExp[]): number | undefined {
  const ranks = headings.map((heading) => columnsHeaded(header, heading));
  const [best = [], ...others] = ranks.filter(({ length }) => length > 0);
  const titles = (columns: number[]) => columns.map((column) => `"${header.cells[column]}"`);
  if (best.length > 1) {
    const message = `${titles(best).join(' or ')} could be meant; rename the one that is not`;
    throw new InputError(input.name, header.line, message);
  }
  if (others.length > 0) {
    const unused = titles(others.flat()).join(', ');
    input.warn(header.line, `${titles(best)[0]} is read, and not ${unused}`);
  }
  return best.at(0);
}

/** Whether the header is that of a table of record pairs, such as "id_l, id_r". */
function listsLinks({ cells }: Row): boolean {
  const ends = cells.filter((cell) => /^\D+[12]?$/.test(cell) && cell.match(END_OF_LINK));
  const stems = ends.map((cell) => cell.replace(END_OF_LINK, ''));
  return stems.some(
    (stem, index) => /^$|id|record|node/i.test(stem) && stems.indexOf(stem) < index,
  );
}

/**
 * Guesses whether the first row is a header with unrecognised headings, and warns about the guess.
 */
function isUnknownHeading(input: Input, rows: Row[], keyColumn: number, wanted: string): boolean {
  const hasDigit = (row: Row) => /\d/.test(idIn(row, keyColumn));
  const [first] = rows;
  const isHeading =
    idIn(first, keyColumn) === '' ||
    (!hasDigit(first) && rows.length > 1 && rows.slice(1).every(hasDigit));
  if (isHeading) {
    input.warn(first.line, `these headings are not known, so the columns are read as ${wanted}`);
  } else if (!/\d/.test(first.cells.join(''))) {
    input.warn(first.line, `read as data; if this is a heading, write it as ${wanted}`);
  }
  return isHeading;
}
