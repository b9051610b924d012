import { sum } from '../../util/collections';
import { parseJson } from '../../io/json';

/** A quoted item, a separator or a null value. NumPy separates items by spaces alone. */
const LIST_PART = /("[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*')|[\s,]+|None|null|nan|NA/gsy;
const BRACKETED = /^(?:\[(.*)\]|c?\((.*)\)|\{(.*)\})$/s;
const EMPTY_LIST = /^(character\(0\)|set\(\))$/;
const ARRAY_ITEM = /"((?:[^"\\]|\\.)*)"|[^,]+/gs;

/**
 * Parses a cell that holds a list as JSON, Python, R, Spark or PostgreSQL prints it. Returns
 * undefined for any other cell, such as "[3H]thymidine".
 */
export function parsePrintedList(cell: string, bracesAreText = false): string[] | undefined {
  const parts = BRACKETED.exec(cell);
  if (!parts) {
    return EMPTY_LIST.test(cell) ? [] : undefined;
  }
  const [, inSquare, inRound, inBraces] = parts as (string | undefined)[];
  const content = inSquare ?? inRound ?? inBraces ?? '';
  const listParts = [...content.matchAll(LIST_PART)];
  if (sum(listParts.map(([part]) => part.length)) === content.length) {
    return listParts.flatMap(([, item]) => (item === undefined ? [] : unquote(item)));
  }
  if (inSquare !== undefined && !/[[\]]/.test(content)) {
    return content.split(/^[\d\s,]*$/.test(content) ? ',' : ', ');
  }
  if (inBraces !== undefined && !bracesAreText && !/[{}]/.test(content)) {
    return Array.from(content.matchAll(ARRAY_ITEM), ([item, quoted]) =>
      quoted === undefined ? item : unquote(item),
    );
  }
  return undefined;
}

/**
 * Unquotes a JSON or Python string. Python's "\'" and "\xe9" are first converted to JSON escapes.
 */
function unquote(item: string): string {
  const content = item.slice(1, -1);
  if (!content.includes('\\')) {
    return content;
  }
  const asJson: Record<string, string> = { "\\'": "'", '\\x': '\\u00', '"': '\\"' };
  const parsed = parseJson(`"${content.replace(/\\.|"/gs, (part) => asJson[part] ?? part)}"`);
  return parsed.fault === undefined ? String(parsed.value) : content;
}

/** Strips RDF's <…> or "…"@en from a cell, as found in SPARQL results and Annif vocabularies. */
export function withoutRdfSyntax(cell: string): string {
  const parts = /^(?:<(\w+:[^\s<>]+)>|"(.*)"@[a-z]{2,3}(?:-\w+)*)$/s.exec(cell);
  return parts ? (parts[1] ?? parts[2]) : cell;
}
