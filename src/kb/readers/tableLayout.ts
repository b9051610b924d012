import type { Input } from '../../text/input';
import { mostCommon, type Row } from '../../text/table';
import type { ColumnRole } from '../settings';

export interface TableLayout {
  roles: ColumnRole[];
  /** What cells past the last role hold. */
  surplus: ColumnRole;
  /** Rows above this line are titles, comments and the header. */
  firstLine: number;
}

/** Tried in order on a heading in lower case with nothing but its letters. */
const HEADINGS: [RegExp, ColumnRole][] = [
  [/^(alt|secondary|old|other).*ids?$/, 'alternativeIds'],
  [/^(parents?|isa|broader|subclassof)(ids?)?$/, 'parents'],
  [/xref|crossref/, 'crossReferences'],
  [/parent|semantic|obsolete/, 'ignore'],
  [/synonym|alias|variant|abbreviation|^(alt|other|prev).*(label|name|term|symbol)s?$/, 'synonyms'],
  [/definition|description|^(def|desc|gloss|scopenote)$/, 'definition'],
  [/^(entity)?(class|type)$|^category$/, 'class'],
  [/(id|identifier|curie|uri|iri|code)$|^(cui|ui|accession|url|key)$/, 'id'],
  [/(name|label|term|symbol)$|^(title|word|text)$/, 'name'],
];

/** Finds the header, if there is one, and what each column holds, from a table's first rows. */
export function detectLayout(sample: Row[], input: Input, given?: ColumnRole[]): TableLayout {
  const data = sample.filter((row) => !row.isComment);
  const width = mostCommon(data.map(filledCells).filter((count) => count > 1));
  // A title fills fewer cells than a row of data.
  const firstFull = data.find((row) => filledCells(row) >= Math.min(width, 2));
  const nextLine = data.find((row) => filledCells(row) >= width)?.line ?? Infinity;
  const header = sample.findLast((row) => row.line <= nextLine && isHeader(row));
  if (header) {
    return { roles: given ?? rolesOf(header), surplus: 'ignore', firstLine: header.line + 1 };
  }

  const rows = data.filter((row) => row.line >= (firstFull?.line ?? 0));
  const roles = given ?? guessRoles(rows, input);
  let firstLine = firstFull?.line ?? 0;
  if (startsWithHeadings(rows, roles.indexOf('id'))) {
    if (!given) {
      input.warn(
        firstLine,
        `these headings are not known, so the columns are read as ${roles.join(', ')}`,
      );
    }
    firstLine++;
  }
  return { roles, surplus: given ? 'ignore' : 'synonyms', firstLine };
}

function filledCells({ cells }: Row): number {
  return cells.filter((cell) => cell !== '').length;
}

function isHeader(row: Row): boolean {
  const roles = rolesOf(row);
  const id = row.cells[roles.indexOf('id')];
  return id !== undefined && !/\d/.test(id) && roles.includes('name');
}

function rolesOf({ cells }: Row): ColumnRole[] {
  const headings = cells.map((cell) => cell.toLowerCase().replace(/[^a-z]/g, ''));
  const roles = headings.map(
    (heading) => HEADINGS.find(([pattern]) => pattern.test(heading))?.[1] ?? 'ignore',
  );
  // Of several ids or names, the one called just that is meant, or else the first.
  const chosen = (role: ColumnRole) =>
    headings.includes(role) ? headings.indexOf(role) : roles.indexOf(role);
  return roles.map((role, index) => {
    if ((role !== 'id' && role !== 'name') || index === chosen(role)) {
      return role;
    }
    return role === 'name' && /^(full|long|short)?(name|symbol|label)$/.test(headings[index])
      ? 'synonyms'
      : 'ignore';
  });
}

/** Without a header: id, name and synonyms, unless the cells plainly say otherwise. */
function guessRoles(rows: Row[], input: Input): ColumnRole[] {
  const column = (index: number) => rows.map(({ cells }) => cells[index] ?? '');
  const firstWithIds = [0, 1, 2].find((index) => shareOf(column(index), /^\S*\d\S*$/) > 0.6);
  const idColumn = firstWithIds ?? 0;
  const last = column(idColumn === 2 ? 1 : 2).filter((cell) => cell !== '');
  const isList = last.some((cell) => cell.includes('|'));
  const isProse = !isList && shareOf(last, /\.$|(\S+\s+){6}/) > 0.5;
  const roles: ColumnRole[] = ['name', isProse ? 'definition' : 'synonyms'];
  roles.splice(idColumn, 0, 'id');
  if (idColumn > 0 || (last.length > 0 && !isList)) {
    const advice = 'add a header or set "columns" if that is wrong';
    input.warn(
      rows[0].line,
      `without a header, the columns are read as ${roles.join(', ')}; ${advice}`,
    );
  }
  return roles;
}

/** A first row whose id alone has no digit. */
function startsWithHeadings(rows: Row[], idColumn: number): boolean {
  const [first, ...rest] = rows.map(({ cells }) => cells[idColumn] ?? '');
  return rest.length > 0 && !/\d/.test(first) && shareOf(rest, /\d/) > 0.9;
}

function shareOf(cells: string[], pattern: RegExp): number {
  return cells.filter((cell) => pattern.test(cell)).length / cells.length;
}
