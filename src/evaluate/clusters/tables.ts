// Reads the tables that are keyed by cluster: weights and features.
import type { Input } from '../../io/input';
import { InputError } from '../../util/problems';
import { shorten } from '../../util/strings';
import type { Row } from '../../io/table';
import { keyOf } from '../../text/words';
import type { SuppliedWeights } from './clusterReport';
import type { Feature, FeatureTable } from './features';
import { readPairs } from './pairTables';
import { CLUSTER } from './recordTables';
import { byId, columnsHeaded, idsIn, isSameRow, NO_VALUE, readTable, validRows } from './tableRows';

/** A number whose points or commas may be thousands separators. */
const GROUPED = /^[-+]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*$/;
const WEIGHT = [/^(sampling)?weights?$/];
const FEATURE_KEY = [
  /^(cluster|concept)id$/,
  /^(cluster|concept|entity|doc|document)(id)?$/,
  /^(id|pmid|pmcid)$/,
];

export async function readWeights(input: Input): Promise<SuppliedWeights> {
  const byCluster = new Map<string, number>();
  const columns = { keys: [...CLUSTER, /^id$/], values: WEIGHT, wanted: 'cluster_id, weight' };
  const { entries } = await readPairs(input, columns);
  const parseNumber = numberParser(entries.map(({ content }) => content));
  for (const { id, content, line } of byId(input.name, entries).values()) {
    const weight = parseNumber(content);
    if (weight === undefined || weight <= 0) {
      const message = `a weight is a number above 0, not "${shorten(content)}"`;
      throw new InputError(input.name, line, message);
    }
    byCluster.set(id, weight);
  }
  return { name: input.name, byCluster };
}

/** Reads a table with a header, a column of ids, and a column for each feature. */
export async function readFeatureTable(input: Input): Promise<FeatureTable> {
  const wanted = 'cluster_id and at least one feature';
  const [header, ...rows] = await readTable(input, FEATURE_KEY, wanted);
  const [keyColumn = 0] = FEATURE_KEY.flatMap((heading) => columnsHeaded(header, heading));
  const data = rows.filter((row) => !isSameRow(row, header));
  const valid = validRows(input, data, [keyColumn], header.cells.length);
  const ids = idsIn(valid, keyColumn);
  const entries = valid.map((row, index) => {
    return { id: ids[index], content: JSON.stringify(row.cells), line: row.line, row };
  });
  const kept = [...byId(input.name, entries).values()];
  const headings = header.cells.filter((heading) => heading !== '');
  const repeated = headings.find((heading, column) => headings.indexOf(heading) < column);
  if (repeated !== undefined) {
    throw new InputError(input.name, header.line, `two columns are headed "${repeated}"`);
  }
  const body = kept.map(({ row }) => row);
  return {
    name: input.name,
    key: header.cells[keyColumn],
    ids: kept.map(({ id }) => id),
    features: header.cells.flatMap((name, column) =>
      column === keyColumn || name === '' ? [] : featureOf(input, name, body, column),
    ),
  };
}

function featureOf(input: Input, name: string, rows: Row[], column: number): Feature {
  const cells = rows.map(({ cells: { [column]: cell = '' } }) =>
    NO_VALUE.test(cell) ? null : cell.normalize(),
  );
  const parseNumber = numberParser(cells.filter((cell) => cell !== null));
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
  warnOfSimilarCategories(input, name, rows, cells);
  return { name, kind: 'category', values: cells };
}

/** Warns about categories such as "PER" and "Per.", which the user may have meant as one. */
function warnOfSimilarCategories(
  input: Input,
  name: string,
  rows: Row[],
  cells: (string | null)[],
) {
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

/**
 * Returns a number parser for a column. "1,234" is accepted only if another cell shows whether the
 * comma is a decimal mark or a thousands separator.
 */
function numberParser(column: string[]): (cell: string) => number | undefined {
  const plain = (cell: string) => cell.normalize('NFKC').replace(/(?<=\d)[ '](?=\d{3}(\D|$))/g, '');
  const showsDecimal = (mark: string) =>
    column.map(plain).some((cell) => /([.,])\d+$/.exec(cell)?.[1] === mark && !GROUPED.test(cell));
  const [hasPoint, hasComma] = [showsDecimal('.'), showsDecimal(',')];
  return (cell) => {
    let written = plain(cell);
    if (hasPoint !== hasComma) {
      written = written.replace(hasPoint ? /,(?=\d{3}(\D|$))/g : /\.(?=\d{3}(\D|$))/g, '');
    } else if (GROUPED.test(written) && written.includes(',')) {
      return undefined;
    }
    const value = Number(written.replace(',', '.'));
    const isNumber = /^[-+]?(\d+[.,]?\d*|\.\d+)(e[-+]?\d+)?$/i.test(written);
    return isNumber && Number.isFinite(value) ? value : undefined;
  };
}
