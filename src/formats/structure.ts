// Distinguishes structured data from prose. Linking a table, JSON or XML as plain text would
// annotate its syntax.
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
/** A head of this length may be only the start of the file. */
const CUT_LENGTH = 16_000;

/**
 * Returns the kind of data in a file that is clearly not prose. A Markdown file always counts as
 * prose.
 */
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

/**
 * Whether the head is JSON, or Python's single-quoted form. Prose may start with "{" or "[1]" too.
 */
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

/** Removes the comment lines that a script has put above its records. */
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

/** Whether the head has a code fence or a Markdown table. Such a file is a text to annotate. */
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

/** Returns the first rows if the file is a table, judged by its extension or by regular columns. */
export function tableIn(name: string, head: string, isSheet = false): TableHead | undefined {
  const isNamed = isSheet || TABLE_FILE.test(name);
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
  // A one-column table may contain any separator within its lines.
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
  // Prose has a space after commas, and only a line number, a speaker or nothing before a tab.
  const startsWithKey = ({ cells: [key] }: Row) =>
    /^\w([\w:./-]*\w)?$/.test(key) && (width > 2 || /\d{3}|\D\d/.test(key));
  return even.every(isTight) && data.every(startsWithKey) && (top === 0 || data.length > 1);
}

function isHeading(cell: string): boolean {
  return cell.length <= 40 && !/[.!?]$/.test(cell) && cell.split(' ').length <= 3;
}

/** Whether a comma is a thousands separator, as in "1,000 people". */
function isWithinNumber(before: string, after: string): boolean {
  return /\d$/.test(before) && /^\d{3}\s/.test(after);
}
