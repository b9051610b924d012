import type { Input } from '../../text/input';
import { InputError } from '../../text/problems';
import { detectSeparator, readRows, type Row } from '../../text/table';
import { createConcept, namedLabels, type Concept } from '../concept';
import type { ColumnRole, SourceSettings } from '../settings';
import type { KnowledgeBaseReader } from './reader';
import { detectLayout, type TableLayout } from './tableLayout';

/** One concept a row, or one synonym a row with the id repeated. */
export const table: KnowledgeBaseReader = {
  name: 'table',
  detect: (head) =>
    !/^\s*[<{[]/.test(head) && !JSON_LINE.test(head) && detectSeparator(head) !== undefined,
  read,
};

/** JSON below a comment or a code fence has commas enough to pass for a table. */
const JSON_LINE = /^\s*\{\s*"[^"\n]*"\s*:/m;

const SAMPLE_ROWS = 300;

async function* read(input: Input, { columns }: SourceSettings): AsyncGenerator<Concept> {
  const separator = detectSeparator(input.head);
  if (separator === undefined) {
    throw new InputError(input.name, 1, 'expected columns separated by tabs, commas or semicolons');
  }
  const rows = readRows(input, separator);
  const sample: Row[] = [];
  for (let next = await rows.next(); !next.done; next = await rows.next()) {
    if (sample.push(next.value) === SAMPLE_ROWS) {
      break;
    }
  }
  const layout = detectLayout(sample, input, columns);
  const listSeparator = detectListSeparator(sample, layout);
  for (const part of [sample, rows]) {
    for await (const row of part) {
      if (row.isComment || row.line < layout.firstLine) {
        continue;
      }
      const concept = toConcept(row, layout, listSeparator);
      if (typeof concept === 'string') {
        input.skip(row.line, concept);
      } else {
        yield concept;
      }
    }
  }
}

/** "|" where the table uses it, as names may hold a ";". */
function detectListSeparator(sample: Row[], layout: TableLayout): RegExp {
  const usesBar = sample.some((row) => cellsOf(row, layout, 'synonyms').join('').includes('|'));
  return usesBar ? /[|\n]/ : /[|\n;]/;
}

function cellsOf({ cells }: Row, { roles, surplus }: TableLayout, role: ColumnRole): string[] {
  return cells.filter((cell, index) => cell !== '' && (roles[index] ?? surplus) === role);
}

/** The concept in a row, or why there is none. */
function toConcept(row: Row, layout: TableLayout, listSeparator: RegExp): Concept | string {
  const single = (role: ColumnRole): string | undefined => cellsOf(row, layout, role)[0];
  const list = (role: ColumnRole, separator = /[|\n;,]/) =>
    cellsOf(row, layout, role)
      .flatMap((cell) => cell.split(separator))
      .map((item) => item.trim())
      .filter((item) => item !== '');

  const id = single('id');
  const name = single('name') ?? '';
  const labels = namedLabels(name, list('synonyms', listSeparator));
  if (id === undefined) {
    return 'this row has no id';
  }
  if (labels.length === 0) {
    return `"${id}" has no name`;
  }
  return createConcept(id, {
    name,
    labels,
    definition: single('definition'),
    className: single('class'),
    parents: list('parents'),
    alternativeIds: list('alternativeIds'),
    crossReferences: list('crossReferences'),
  });
}
