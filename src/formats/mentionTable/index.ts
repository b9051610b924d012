import type { Document } from '../../model/document';
import type { Input } from '../../io/input';
import { withoutFormulaGuard } from '../../io/spreadsheet';
import { InputError } from '../../util/problems';
import { codePointsIn } from '../../util/strings';
import {
  detectSeparator,
  firstRows,
  headingsWithRowNames,
  readRows,
  type Row,
} from '../../io/table';
import { isAttributeCell } from '../attributeFields';
import { looksLikeId } from '../common/toolExports';
import type { WritableFormat } from '../format';
import { hasPubTatorText } from '../pubtator';
import { nameOfColumn, ROLE_NAMES, type Role } from './headings';
import { showsMarkdown } from '../structure';
import { isShortCode, parseScore, parseWhole } from './cells';
import { findLayout, SAMPLED_ROWS, type Layout } from './layout';
import { linkAmbiguity } from './linkAmbiguity';
import { hasAssumedEnds, toDocuments } from './rows';
import { attributeHeadings, isExportedHeader, tableWriter, type TableSettings } from './write';

/**
 * One mention on each row, with columns in any order. By default, offsets count code points and
 * ends are exclusive.
 */
export const mentionTable = tableFormat({});

function tableFormat(settings: TableSettings): WritableFormat {
  const { scheme } = settings;
  return {
    name: 'table',
    title: 'CSV table',
    extension: '.csv',
    detect,
    read: (input) => read(input, true),
    readTexts: (input) => read(input, false),
    ...tableWriter(settings),
    inProject: async (project) =>
      tableFormat({ scheme: project.scheme, nameOf: await project.loadNames() }),
    forCorpus: (documents) =>
      tableFormat({ ...settings, attributes: attributeHeadings(documents, scheme) }),
  };
}

/** Matches the start of JSON or XML. */
const OTHER_START = /^\s*(\{|<|\[\s*[{[])/;

function detect(head: string): boolean {
  if (OTHER_START.test(head) || showsMarkdown(head) || hasPubTatorText(head)) {
    return false;
  }
  const found = sniff(head);
  if (!found) {
    return false;
  }
  const { header, firstRow, isCertain } = found.layout;
  const data = found.rows.slice(firstRow).map(({ cells }) => cells);
  const [, second, third] = data[0] ?? [];
  const hasKnownStart =
    found.separator === '\t' &&
    !header &&
    [second, third].every((cell = '') => parseWhole(cell) !== undefined);
  return isCertain && !(hasKnownStart && goesOnAsKnown(found.layout, data));
}

/**
 * Whether a headerless TSV file with offsets in columns 2 and 3 should be left to the neleval
 * reader (link, score, class follow) or the PubTator reader (words, class, link follow). False if
 * the words or the link are in the wrong column for those.
 */
function goesOnAsKnown({ columns }: Layout, data: string[][]): boolean {
  const all = (test: (cells: string[]) => boolean) => data.every(test);
  const isCode = (cell = '') => looksLikeId(cell) || isShortCode(cell);
  // Require exact lengths: a neleval title could be one letter shorter than its mention by chance.
  const hasExactWords =
    columns.words === 3 &&
    new Set(data.map((cells) => cells[3])).size > 1 &&
    all(
      ([, start = '', end = '', words = '']) =>
        codePointsIn(words) === Number(parseWhole(end)) - Number(parseWhole(start)),
    );
  if (data.some((cells) => parseScore(cells[4] ?? '') !== undefined) || all((cells) => !cells[4])) {
    return !(hasExactWords && all((cells) => cells.length <= 6 && !isCode(cells[3])));
  }
  if (columns.id === 4) {
    // A class may be a code too, such as T047, but it never equals the link.
    const hasTwoLinks = data.some((cells) => cells[4] && cells[4] === cells[5]);
    return (data.some((cells) => isCode(cells[5])) && !hasTwoLinks) || columns.words !== 3;
  }
  return columns.id !== 3 || data.some((cells) => isCode(cells[5]));
}

/**
 * Finds the separator that makes the head a table of mentions. Counting separators is unreliable,
 * because long text cells contain them too.
 */
function sniff(head: string): { separator: string; rows: Row[]; layout: Layout } | undefined {
  for (const separator of ['\t', ',', ';', '|'].filter((each) => head.includes(each))) {
    const rows = withRowNames(firstRows(head, separator, SAMPLED_ROWS));
    const layout = findLayout(rows);
    if (typeof layout === 'object') {
      return { separator, rows, layout };
    }
  }
  return undefined;
}

/** An export guards each cell that a spreadsheet would run. Other tables' apostrophes are text. */
function withoutFormulaGuards(rows: Row[]): Row[] {
  const isExported = rows.slice(0, SAMPLED_ROWS).some(({ cells }) => isExportedHeader(cells));
  return isExported
    ? rows.map((row) => ({
        ...row,
        cells: row.cells.map((cell) => withoutFormulaGuard(cell).trim()),
        untrimmed: row.untrimmed?.map(withoutFormulaGuard),
      }))
    : rows;
}

function withRowNames(rows: Row[]): Row[] {
  const data = rows.slice(1).map(({ cells }) => cells);
  return rows.map((row, at) =>
    at > 0 ? row : { ...row, cells: headingsWithRowNames(row.cells, data) },
  );
}

async function* read(input: Input, needsLinks: boolean): AsyncGenerator<Document> {
  const separator = sniff(input.head)?.separator ?? detectSeparator(input.head) ?? ',';
  const written: Row[] = [];
  for await (const row of readRows(input, separator)) {
    written.push(row);
  }
  if (written.length === 0) {
    return;
  }
  const rows = withRowNames(withoutFormulaGuards(written));
  const layout = findLayout(rows.slice(0, SAMPLED_ROWS), input.side);
  if (typeof layout === 'string') {
    throw new InputError(input.name, rows[0].line, layout);
  }
  const first = layout.header ?? rows[layout.firstRow];
  const data = rows.slice(layout.firstRow);
  const ambiguity = needsLinks && linkAmbiguity(layout, data, input.side);
  if (ambiguity) {
    throw new InputError(input.name, first.line, ambiguity);
  }
  if (!isExportedHeader(first.cells)) {
    input.warn(first.line, describe(layout, first.cells.length, data));
  }
  yield* toDocuments(data, layout, input);
}

function describe(layout: Layout, width: number, data: Row[]): string {
  const { columns, header } = layout;
  const roles = Object.keys(columns) as Role[];
  const taken: string[] = [];
  const attributes: string[] = [];
  const others: string[] = [];
  for (let column = 0; column < width; column++) {
    const heading = header?.cells[column];
    const name = nameOfColumn(column, header?.cells);
    const role = roles.find((each) => columns[each] === column);
    if (role) {
      taken.push(`${name} as ${ROLE_NAMES[role]}`);
    } else if (heading && data.some(({ cells }) => isAttributeCell(heading, cells[column]))) {
      attributes.push(name);
    } else if (heading !== '') {
      others.push(name);
    }
  }
  const lacks = (...wanted: Role[]) => wanted.every((role) => columns[role] === undefined);
  const parts = [
    `read ${taken.join(', ')}`,
    attributes.length > 0 && `read ${attributes.join(', ')} as attributes`,
    others.length > 0 && `kept ${others.join(', ')} as metadata`,
    lacks('document', 'text') && 'no column names a document, so all rows are of one',
    hasAssumedEnds(layout) && 'ends are taken as exclusive, unless a text shows otherwise',
  ];
  return parts.filter(Boolean).join('; ');
}
