import type { Input } from '../../text/input';
import { InputError } from '../../text/problems';
import { shorten } from '../../text/strings';
import { detectSeparator, mostCommon, readRows, type Row } from '../../text/table';
import { keyOf } from '../../text/words';
import type { SuppliedWeights } from './clusterReport';
import type { Feature, FeatureTable } from './features';
import type { Clustering } from './records';

/** What R, pandas, databases and spreadsheets write for no value. */
const NO_VALUE = /^(|NA|NaN|nan|<NA>|N\/A|#N\/A|NULL|null|\\N)$/;

/** A heading is looked for this far down, below titles and headings of groups of columns. */
const TITLE_ROWS = 10;

// Headings, in lower case and without anything but letters, the most telling first.
const RECORD = [/^(record|mention|rec|item)s?(id)?$/, /^(unique|row)?id$|^index$/];
const CLUSTER = [
  /^(true|predicted|pred|ref|reference)?(cluster|entity|group)s?(id)?$/,
  /^(prediction|reference|label|concept(id)?)$/,
];
const ID = /^(record|cluster|concept|document)id$/;
const NAME = [/^(name|text|label)s?$/];
const WEIGHT = [/^(sampling)?weights?$/];
const FEATURE_KEY = [/^(cluster|concept|entity|doc|document)(id)?$/, /^(id|pmid|pmcid)$/];

export async function readClustering(input: Input): Promise<Clustering> {
  const pairs = await readPairs(input, RECORD, CLUSTER, 'record_id, cluster_id');
  return new Map(pairs.map(({ id, cell }) => [id, NO_VALUE.test(cell) ? null : cell]));
}

export async function readNames(input: Input): Promise<Map<string, string>> {
  const pairs = await readPairs(input, RECORD, NAME, 'record_id, name');
  return new Map(
    pairs.filter(({ cell }) => !NO_VALUE.test(cell)).map(({ id, cell }) => [id, cell]),
  );
}

export async function readWeights(input: Input): Promise<SuppliedWeights> {
  const byCluster = new Map<string, number>();
  const pairs = await readPairs(input, [...CLUSTER, /^id$/], WEIGHT, 'cluster_id, weight');
  for (const { id, cell, line } of pairs) {
    const weight = parseNumber(cell);
    if (weight === undefined || weight <= 0) {
      throw new InputError(
        input.name,
        line,
        `a weight is a number above 0, not "${shorten(cell)}"`,
      );
    }
    byCluster.set(id, weight);
  }
  return { name: input.name, byCluster };
}

/** A heading row, a column of ids, and a column for each feature. */
export async function readFeatureTable(input: Input): Promise<FeatureTable> {
  const [header, ...rows] = await readTable(input, 'cluster_id and at least one feature');
  const keyColumn = columnOf(header, FEATURE_KEY) ?? 0;
  const data = rows.filter((row) => !isSameRow(row, header));
  const contentOf = ({ cells }: Row) => JSON.stringify(cells);
  const kept = [...rowsById(input, data, keyColumn, header.cells.length, contentOf)];
  const headings = header.cells.filter((heading) => heading !== '');
  const repeated = headings.find((heading, column) => headings.indexOf(heading) < column);
  if (repeated !== undefined) {
    throw new InputError(input.name, header.line, `two columns are headed "${repeated}"`);
  }
  const body = kept.map(([, row]) => row);
  return {
    name: input.name,
    key: header.cells[keyColumn],
    ids: kept.map(([id]) => id),
    features: header.cells.flatMap((name, column) =>
      column === keyColumn || name === '' ? [] : featureOf(input, name, body, column),
    ),
  };
}

function featureOf(input: Input, name: string, rows: Row[], column: number): Feature {
  const cells = rows.map(({ cells: { [column]: cell = '' } }) =>
    NO_VALUE.test(cell) ? null : cell.normalize(),
  );
  const numbers = cells.map((cell) => (cell === null ? null : parseNumber(cell)));
  if (numbers.every((value) => value !== undefined)) {
    return { name, kind: 'number', values: numbers };
  }
  const count = (test: (value: unknown) => boolean) => numbers.filter(test).length;
  const isNearlyNumeric =
    count((value) => typeof value === 'number') > count((value) => value === undefined) ||
    cells.every((cell) => cell === null || /^[-+]?\d[\d,.\s]*$/.test(cell));
  if (isNearlyNumeric) {
    const odd = numbers.indexOf(undefined);
    const message = `"${shorten(cells[odd] ?? '')}" is not a plain number, so ${name} is a category`;
    input.warn(rows[odd].line, message);
  }
  warnOfLookalikes(input, name, rows, cells);
  return { name, kind: 'category', values: cells };
}

/** "PER" and "Per." may be one category or two, which only the user knows. */
function warnOfLookalikes(input: Input, name: string, rows: Row[], cells: (string | null)[]) {
  const spellings = new Map<string, string>();
  for (const cell of new Set(cells.filter((own) => own !== null))) {
    const other = spellings.get(keyOf(cell));
    if (other !== undefined) {
      const message = `"${shorten(cell)}" and "${shorten(other)}" count as two categories of ${name}`;
      input.warn(rows[cells.indexOf(cell)].line, message);
      return;
    }
    spellings.set(keyOf(cell), cell);
  }
}

/** With a decimal point or comma. "1,234" could be either kind of comma, and is no number. */
function parseNumber(cell: string): number | undefined {
  const isNumber = /^[-+]?(\d+[.,]?\d*|\.\d+)(e[-+]?\d+)?$/i.test(cell);
  const value = Number(cell.replace(',', '.'));
  const isAmbiguous = /^[-+]?[1-9]\d{0,2},\d{3}$/.test(cell);
  return isNumber && !isAmbiguous && Number.isFinite(value) ? value : undefined;
}

/** The rows from the heading on, if there is one. Titles and comments above it are left out. */
async function readTable(input: Input, wanted: string): Promise<Row[]> {
  const separator = detectSeparator(input.head);
  const rows: Row[] = [];
  for await (const row of readRows(input, separator ?? ',')) {
    rows.push(row);
  }
  const filled = ({ cells }: Row) => cells.filter((cell) => cell !== '').length;
  const width = mostCommon(rows.map(({ cells }) => cells.length));
  const isHeading = (row: Row) => columnOf(row, [...RECORD, ...FEATURE_KEY]) !== undefined;
  const sure = rows
    .slice(0, TITLE_ROWS)
    .findIndex((row) => columnOf(row, [ID]) !== undefined && filled(row) > 1);
  const likely = rows.findIndex(
    (row) => filled(row) > 1 && (isHeading(row) || (!row.isComment && row.cells.length >= width)),
  );
  const start = sure >= 0 ? sure : likely;
  if (start < 0) {
    throw new InputError(
      input.name,
      rows.at(0)?.line,
      `expected a table with the columns ${wanted}`,
    );
  }
  if (rows.slice(0, start).some((row) => !row.isComment)) {
    input.warn(rows[start].line, 'the table starts here; what stands above is taken for a title');
  }
  // Below the heading, a full row that starts with "#" has an id such as "#12".
  const body = rows.slice(start + 1).flatMap((row) => {
    if (!row.isComment) {
      return row;
    }
    return row.cells.length === width
      ? { ...row, cells: row.cells.with(0, `#${row.cells[0]}`) }
      : [];
  });
  return [rows[start], ...body];
}

function columnOf({ cells }: Row, headings: RegExp[]): number | undefined {
  const keys = cells.map((cell) => cell.toLowerCase().replace(/[\s_.-]/g, ''));
  const columns = headings.map((heading) => keys.findIndex((key) => heading.test(key)));
  return columns.find((column) => column >= 0);
}

/** Two columns, found by their headings. A table that has only two needs no headings. */
async function readPairs(input: Input, keys: RegExp[], values: RegExp[], wanted: string) {
  const [first, ...rest] = await readTable(input, wanted);
  const filled = [...first.cells.keys()].filter((column) => first.cells[column] !== '');
  const [namedKey, namedValue] = [columnOf(first, keys), columnOf(first, values)];
  if (filled.length > 2 && (namedKey === undefined || namedValue === undefined)) {
    const message = `there are ${filled.length} columns; head the two that count ${wanted}`;
    throw new InputError(input.name, first.line, message);
  }
  const keyColumn = namedKey ?? filled.find((column) => column !== namedValue) ?? 0;
  const valueColumn = namedValue ?? filled.find((column) => column !== keyColumn) ?? 1;
  const hasHeading = namedKey !== undefined || namedValue !== undefined;
  if (!hasHeading && !/\d/.test(first.cells.join(''))) {
    input.warn(first.line, `read as data; if this is a heading, write it as ${wanted}`);
  }
  const cellOf = (row: Row) => row.cells[valueColumn] ?? '';
  const rows = hasHeading ? rest.filter((row) => !isSameRow(row, first)) : [first, ...rest];
  const byId = rowsById(input, rows, keyColumn, first.cells.length, cellOf);
  return [...byId].map(([id, row]) => ({ id, cell: cellOf(row), line: row.line }));
}

/** Files that were joined repeat their heading. */
function isSameRow(a: Row, b: Row): boolean {
  return a.cells.every((cell, column) => cell === b.cells[column]);
}

/** Rows that contradict each other are refused: keeping either would let their order matter. */
function rowsById(
  input: Input,
  rows: Row[],
  keyColumn: number,
  width: number,
  contentOf: (row: Row) => string,
): Map<string, Row> {
  const byId = new Map<string, Row>();
  for (const row of rows) {
    const id = row.cells[keyColumn] ?? '';
    const earlier = byId.get(id);
    if (id === '') {
      input.skip(row.line, 'the id is empty');
    } else if (row.cells.slice(width).some((cell) => cell !== '')) {
      input.skip(row.line, `there are more than ${width} cells; quote one that holds a separator`);
    } else if (earlier && contentOf(earlier) !== contentOf(row)) {
      const message = `"${shorten(id)}" has another value on line ${earlier.line}; keep one of them`;
      throw new InputError(input.name, row.line, message);
    } else {
      byId.set(id, row);
    }
  }
  return byId;
}
