// Converts Label Studio's CSV and TSV exports to JSON-MIN. A row is one annotation of one task, and
// a cell holds a control's values as JSON.
import type { Input } from '../../io/input';
import { parseJson } from '../../io/json';
import { firstRows, readRows, type Row } from '../../io/table';
import { collect } from '../../util/collections';
import { listOf, type Fields } from '../common/fields';
import { isLinkName } from '../common/linkFields';
import { looksLikeId } from '../common/toolExports';
import type { JsonRecord } from '../jsonRecords';
import { isRegion } from './tasks';

const OWN_COLUMNS = ['annotation_id', 'annotator', 'lead_time'];
const SAMPLED_ROWS = 10;
const REGIONS_START = /^\[\s*\{\s*["']\w+["']:/;

/** Returns the separator if the head is that of such an export. */
export function csvSeparator(head: string): string | undefined {
  if (/^\s*[[{<]/.test(head) || !/lead_time|"labels"/i.test(head)) {
    return undefined;
  }
  return [',', '\t', ';'].find(
    (separator) => headerIndex(firstRows(head, separator, SAMPLED_ROWS)) >= 0,
  );
}

/** Users delete columns that they do not need, so the spans alone show the format too. */
function headerIndex(rows: Row[]): number {
  const own = rows.findIndex(({ cells }) =>
    OWN_COLUMNS.every((name) => cells.some((cell) => cell.toLowerCase() === name)),
  );
  const withSpans = rows.find(({ cells }) => cells.length > 1 && cells.some(holdsLabelledRegions));
  const first = rows.findIndex(({ cells }) => cells.length === withSpans?.cells.length);
  return own >= 0 ? own : rows[first] === withSpans ? -1 : first;
}

function holdsLabelledRegions(cell: string): boolean {
  return listOf(valueOf(cell)).some((item) => isRegion(item) && Array.isArray(item.labels));
}

export async function* readCsvRecords(input: Input, separator: string): AsyncGenerator<JsonRecord> {
  const all = await collect(readRows(input, separator));
  const [header, ...rows] = all.slice(Math.max(0, headerIndex(all.slice(0, SAMPLED_ROWS))));
  const names = header.cells.map((name) =>
    /^[A-Z_]+$|^[A-Z][a-z_]+$/.test(name) ? name.toLowerCase() : name,
  );
  const records = rows.flatMap((row) => {
    const fault = faultIn(row, names);
    if (fault !== undefined) {
      input.skip(row.line, fault);
    }
    return fault === undefined ? { fields: fieldsOf(row, names), line: row.line } : [];
  });
  const order = minimalOrder(
    names,
    records.map(({ fields }) => fields),
  );
  for (const { fields, line } of records) {
    const filled = order.filter((name) => name in fields || name === 'annotator');
    const value = Object.fromEntries(filled.map((name) => [name, fields[name]]));
    yield { value, lineAt: () => line };
  }
}

function faultIn({ cells }: Row, names: string[]): string | undefined {
  if (cells.slice(names.length).some((cell) => cell !== '')) {
    return `this row has ${cells.length} cells, and the header has ${names.length}`;
  }
  // A spreadsheet cuts a long cell off.
  const broken = cells.findIndex((cell) => REGIONS_START.test(cell) && valueOf(cell) === cell);
  return broken < 0 ? undefined : `the spans under "${names[broken]}" are not valid JSON`;
}

function fieldsOf({ cells, untrimmed = cells }: Row, names: string[]): Fields {
  const entries = names.map((name, index): [string, unknown] => {
    const value = valueOf(cells[index] ?? '');
    const isText = typeof value === 'string' && name !== 'id' && !OWN_COLUMNS.includes(name);
    return [name, isText && value !== '' ? untrimmed[index] : value];
  });
  return Object.fromEntries(entries.filter(([name, value]) => name !== '' && value !== ''));
}

function valueOf(cell: string): unknown {
  const parsed = /^\[\s*["{\]]/.test(cell) ? parseJson(cell) : undefined;
  return parsed === undefined || parsed.fault !== undefined ? cell : parsed.value;
}

/**
 * The export sorts its columns by name. JSON-MIN tells data from controls by their order: the data,
 * the spans, the other controls, and then the annotator.
 */
function minimalOrder(names: string[], records: Fields[]): string[] {
  const valuesOf = (name: string) => records.map((record) => record[name]).filter(Boolean);
  const holdsSpans = (name: string) => valuesOf(name).flatMap(listOf).some(isRegion);
  const spans = names.filter(holdsSpans);
  const isAboutSpans = (name: string) => {
    const values = valuesOf(name);
    const areIds = values.flat().every((value) => typeof value === 'string' && looksLikeId(value));
    const isAligned = (record: Fields) =>
      !(name in record) || [record[name]].flat().length === listOf(record[spans[0]]).length;
    const hasLists = values.some(Array.isArray);
    return hasLists ? areIds || records.every(isAligned) : areIds && isLinkName(name);
  };
  const controls = [...spans, ...names.filter(isAboutSpans), 'annotator'];
  return [...new Set([...names.filter((name) => !controls.includes(name)), ...controls])];
}
