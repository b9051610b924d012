import { parse } from 'csv-parse/sync';
import type { Document } from '../../model/document';
import { splitLines, type Input } from '../../text/input';
import { InputError } from '../../text/problems';
import { shorten } from '../../text/strings';
import { detectSeparator, readRows, type Row } from '../../text/table';
import { isNumber } from '../columns';
import type { Format } from '../format';
import { hasPubTatorText } from '../pubtator';
import { ROLE_NAMES, type Role } from './headings';
import { findLayout, SAMPLED_ROWS, type Layout } from './layout';
import { toDocuments } from './rows';

/** One mention a row, in any columns. Offsets count code points and ends are exclusive, if they fit. */
export const mentionTable: Format = { name: 'table', title: 'CSV or TSV table', detect, read };

/** JSON and XML. */
const OTHER_START = /^\s*(\{|<|\[\s*[{[])/;

function detect(head: string): boolean {
  if (OTHER_START.test(head) || splitLines(head).some(isMarkdown) || hasPubTatorText(head)) {
    return false;
  }
  const found = sniff(head);
  if (!found) {
    return false;
  }
  const { header, firstRow, isCertain } = found.layout;
  const [, second, third] = found.rows[firstRow]?.cells ?? [];
  // Tabs, no header, and offsets in second and third place are neleval's or PubTator's.
  const isTheirs = found.separator === '\t' && !header && isNumber(second) && isNumber(third);
  return isCertain && !isTheirs;
}

/** A fence, or the rule under a table's header. Notes that show a table are a text to annotate. */
function isMarkdown(line: string): boolean {
  const cells = line.split('|').filter((cell) => cell.trim() !== '');
  const isRule = cells.length > 1 && cells.every((cell) => /^:?-+:?$/.test(cell.trim()));
  return isRule || /^(```|~~~)/.test(line);
}

/** The separator under which the head is a table of mentions. Long texts can hide it from a count. */
function sniff(head: string): { separator: string; rows: Row[]; layout: Layout } | undefined {
  for (const separator of ['\t', ',', ';', '|'].filter((each) => head.includes(each))) {
    const rows = rowsOfHead(head, separator);
    const layout = findLayout(rows);
    if (typeof layout === 'object') {
      return { separator, rows, layout };
    }
  }
  return undefined;
}

function rowsOfHead(head: string, delimiter: string): Row[] {
  const records = parse(head, {
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_quotes: true,
    relax_column_count: true,
    skip_records_with_error: true,
    skip_records_with_empty_values: true,
    to: SAMPLED_ROWS,
  });
  return records.map((cells, index) => {
    return { cells: cells.map((cell) => cell.trim()), line: index + 1, isComment: false };
  });
}

async function* read(input: Input): AsyncGenerator<Document> {
  const separator = sniff(input.head)?.separator ?? detectSeparator(input.head) ?? ',';
  const rows: Row[] = [];
  for await (const row of readRows(input, separator)) {
    rows.push(row);
  }
  if (rows.length === 0) {
    return;
  }
  const layout = findLayout(rows.slice(0, SAMPLED_ROWS));
  if (typeof layout === 'string') {
    throw new InputError(input.name, rows[0].line, layout);
  }
  const first = layout.header ?? rows[layout.firstRow];
  input.warn(first.line, describe(layout, first.cells.length));
  yield* toDocuments(rows.slice(layout.firstRow), layout, input);
}

function describe({ columns, header }: Layout, width: number): string {
  const roles = Object.keys(columns) as Role[];
  const taken: string[] = [];
  const others: string[] = [];
  for (let column = 0; column < width; column++) {
    const heading = header?.cells[column];
    const name = heading ? `"${shorten(heading)}"` : `column ${column + 1}`;
    const role = roles.find((each) => columns[each] === column);
    if (role) {
      taken.push(`${name} as ${ROLE_NAMES[role]}`);
    } else if (heading !== '') {
      others.push(name);
    }
  }
  const lacks = (...wanted: Role[]) => wanted.every((role) => columns[role] === undefined);
  const parts = [
    `read ${taken.join(', ')}`,
    others.length > 0 && `kept ${others.join(', ')} as metadata`,
    lacks('document', 'text') && 'no column names a document, so all rows are of one',
    lacks('words', 'text', 'length') && 'ends are taken as exclusive, with no words to check them',
  ];
  return parts.filter(Boolean).join('; ');
}
