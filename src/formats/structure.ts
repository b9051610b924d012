// Tells data from prose. Linking a table, JSON or XML as one text would put offsets into its syntax.
import { markupOfFile } from '../model/document';
import { splitLines } from '../io/input';
import { parseJson } from '../io/json';
import { firstRows, mostCommon, type Row } from '../io/table';

const TABLE_FILE = /\.(csv|tsv|tab)(\.gz)?$/i;
const JSON_FILE = /\.(jsonl?|ndjson)(\.gz)?$/i;
const XML_FILE = /\.(n?xml|tei|xmi)(\.gz)?$/i;
const ID_HEADING = /^(\w*[_ ]|pmc?|doc|u)?id$/i;
const SAMPLED_ROWS = 50;
const MAX_TITLE_ROWS = 3;
/** A head this long may stop before the file does. */
const CUT_LENGTH = 16_000;

/** What a file is, if it is plainly no prose. Markdown may start with anything. */
export function structureOf(name: string, head: string): 'JSON' | 'XML' | 'a table' | undefined {
  if (markupOfFile(name)) {
    return undefined;
  }
  if (isJson(head) || (JSON_FILE.test(name) && head.trim() !== '')) {
    return 'JSON';
  }
  if (isXml(name, head)) {
    return 'XML';
  }
  return tableIn(name, head) && 'a table';
}

/** Python's own spelling of records, with single quotes, counts too. Prose may start with "{" or "[1]". */
export function isJson(head: string): boolean {
  const text = withoutRemarks(head).trim();
  const mayEnd = head.length >= CUT_LENGTH || /[}\]],?$/m.test(text);
  if (/^(\[\s*)?\{\s*("[^"\n]*"|'[^'\n]*')\s*:/.test(text)) {
    return mayEnd;
  }
  const isList = (part: string) => parseJson(part).fault === undefined;
  return (
    /^\[\s*["[]/.test(text) &&
    (isList(text) ||
      isList(splitLines(text)[0]) ||
      (head.length >= CUT_LENGTH && /",\s*"/.test(text)))
  );
}

/** Without the comment lines that a script has put above its records. */
export function withoutRemarks(head: string): string {
  return head.replace(/^(\s*(#|\/\/).*[\r\n]){1,20}/, '');
}

export function isHtml(head: string): boolean {
  return /^\s*(<\?xml[^>]*>\s*)?<(!doctype\s+html|html[\s>])/i.test(head);
}

/** Prose may start with "<Ann> Hello" or "<b>Note</b>", but does not also end in a closing tag. */
function isXml(name: string, head: string): boolean {
  const text = head.trim();
  if (/^<(\?xml|!doctype)\s/i.test(text) || (XML_FILE.test(name) && text.startsWith('<'))) {
    return true;
  }
  const [tag] = /^<(!--|[\p{L}_][\p{L}\d_:.-]*(\s[^<>]*)?>)/u.exec(text) ?? [];
  if (tag === undefined) {
    return false;
  }
  const hasManyTags = head.length >= CUT_LENGTH && text.split('</').length > 10;
  return /\sxmlns[:=]/.test(tag) || /(<\/[^\s<>]+\s*|\/)>$/.test(text.slice(-200)) || hasManyTags;
}

/** A fence, or the rule under a table's header. Notes that show a table are a text to annotate. */
export function showsMarkdown(head: string): boolean {
  return splitLines(head).some((line) => {
    const cells = line.split('|').filter((cell) => cell.trim() !== '');
    const isRule = cells.length > 1 && cells.every((cell) => /^:?-+:?$/.test(cell.trim()));
    return isRule || /^(```|~~~)/.test(line);
  });
}

export interface TableHead {
  separator: string;
  rows: Row[];
}

/** The first rows, if the file is a table by its ending or by its even columns. */
export function tableIn(name: string, head: string): TableHead | undefined {
  const isNamed = TABLE_FILE.test(name);
  if (!isNamed && (markupOfFile(name) || showsMarkdown(head))) {
    return undefined;
  }
  const parses = ['\t', ',', ';', '|']
    .filter((separator) => head.includes(separator))
    .map((separator) => ({ separator, rows: firstRows(head, separator, SAMPLED_ROWS) }));
  const even = parses.find((table) => hasColumns(table, head.length >= CUT_LENGTH));
  if (even || !isNamed || head.trim() === '') {
    return even;
  }
  // A table of one column may have any sign within its lines.
  const headed = parses.find(({ rows }) => rows[0]?.cells.length > 1);
  return headed ?? { separator: '\t', rows: firstRows(head, '\t', SAMPLED_ROWS) };
}

function hasColumns({ separator, rows }: TableHead, isCut: boolean): boolean {
  const whole = (isCut && rows.length > 2 ? rows.slice(0, -1) : rows).filter(
    (row) => !row.isComment || row.cells.length > 1,
  );
  const width = mostCommon(whole.map(({ cells }) => cells.length));
  const top = whole.findIndex(({ cells }) => cells.length === width);
  const body = whole.slice(top);
  const even = body.filter(({ cells }) => cells.length === width);
  if (width < 2 || top > MAX_TITLE_ROWS || even.length < Math.max(2, 0.9 * body.length)) {
    return false;
  }
  const [first, ...data] = even;
  const isTight = ({ untrimmed = [] }: Row) =>
    separator === '\t' ||
    untrimmed
      .slice(1)
      .every((cell, at) => !/^\s/.test(cell) && !isWithinNumber(untrimmed[at], cell));
  const isDistinctive = (cell: string) =>
    ID_HEADING.test(cell) || (/^text$/i.test(cell) && isTight(first));
  if (first.cells.every(isHeading) && first.cells.some(isDistinctive)) {
    return true;
  }
  // Prose has a blank after its commas, and before a tab a line's number, a speaker or nothing.
  const startsWithKey = ({ cells: [key] }: Row) =>
    /^\w([\w:./-]*\w)?$/.test(key) && (width > 2 || /\d{3}|\D\d/.test(key));
  return even.every(isTight) && data.every(startsWithKey) && (top === 0 || data.length > 1);
}

function isHeading(cell: string): boolean {
  return cell.length <= 40 && !/[.!?]$/.test(cell) && cell.split(' ').length <= 3;
}

/** As in "1,000 people". */
function isWithinNumber(before: string, after: string): boolean {
  return /\d$/.test(before) && /^\d{3}\s/.test(after);
}
