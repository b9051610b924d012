import type { Input } from '../../io/input';
import { InputError } from '../../util/problems';
import { shorten } from '../../util/strings';
import { detectSeparator, firstRows, readRows, type Row } from '../../io/table';
import { createConcept, namedLabels, type Concept } from '../concept';
import { parsePrior } from '../priors';
import type { Schema } from '../schema';
import type { ColumnRole, SourceSettings } from '../settings';
import { parsePrintedList, withoutRdfSyntax } from './cellLists';
import type { KnowledgeBaseReader } from './reader';
import { otherContentOf } from './tableHeadings';
import { detectLayout, hasKnownHeadings, type TableLayout } from './tableLayout';
import { RETIRED } from './tableRoles';
import { otherSyntaxOf } from './unknownFormat';

/** Reads CSV and TSV tables with one concept a row, or one synonym a row with the id repeated. */
export const table: KnowledgeBaseReader = {
  name: 'table',
  detect: (head) => otherSyntaxOf(head) === undefined && detectSeparator(head) !== undefined,
  filters: ['minPrior'],
  read,
};

const SAMPLE_ROWS = 300;
const TITLE_ROWS = 10;
/** A date is at home in these columns. */
const TOLERANT_ROLES: ColumnRole[] = ['ignore', 'definition', 'obsolete'];
const YES = /^(true|yes|[tyx1]|1\.0)$/i;
const NO = /^(false|no|[fn0]|0\.0)$/i;

/** Whether a table has the headings of a list of concepts, and not those of annotations. */
export function hasConceptHeadings(head: string): boolean {
  const header = firstRows(head, detectSeparator(head) ?? ',', TITLE_ROWS).find(hasKnownHeadings);
  return header !== undefined && otherContentOf(header.cells) === undefined;
}

async function* read(input: Input, settings: SourceSettings, schema: Schema) {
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
  const layout = detectLayout(sample, input, settings.columns);
  if (settings.minPrior !== undefined && !layout.roles.includes('prior')) {
    throw new InputError(input.name, 1, '"minPrior" needs a column of priors, such as "count"');
  }
  const unread = layout.columns.filter(({ index }) => layout.roles[index] === 'ignore');
  schema.unread.push(...unread.map(({ heading, title }) => heading || title));
  const reader = new RowReader(input, layout, settings);
  for (const part of [sample, rows]) {
    for await (const row of part) {
      const concept = reader.read(row);
      if (concept && (concept.prior ?? Infinity) < (settings.minPrior ?? 0)) {
        schema.leaveOut('concepts with a lower prior');
      } else if (concept) {
        yield concept;
      }
    }
  }
  yield* reader.finish();
}

class RowReader {
  /** Whether synonyms are separated by "|". If so, ";" is treated as part of a name. */
  private readonly usesBar: boolean;
  private readonly hasStatus: boolean;
  private readonly currentIds = new Set<string>();
  private readonly retired: Concept[] = [];
  private readonly rowIds = new Set<string>();
  /** Whether the table lists synonyms without commas, in which case commas need no warning. */
  private hasLists: boolean;
  private firstComma?: { line: number; cell: string };

  constructor(
    private readonly input: Input,
    private readonly layout: TableLayout,
    private readonly settings: SourceSettings,
  ) {
    const { columns, roles } = layout;
    const synonyms = columns.filter(({ index }) => roles[index] === 'synonyms');
    const ids = columns.at(roles.indexOf('id'));
    this.usesBar = synonyms.some(({ values }) => values.some((cell) => cell.includes('|')));
    this.hasStatus = roles.includes('obsolete') || roles.includes('active');
    this.hasLists = ids !== undefined && ids.distinctCount < ids.values.length;
  }

  /** Returns the concept in a row. Rows marked as retired are held back until `finish`. */
  read(row: Row): Concept | undefined {
    const concept = this.isData(row) && this.isIntact(row) ? this.conceptIn(row) : undefined;
    if (!concept || !this.hasStatus) {
      return concept;
    }
    this.refuseSecondVersion(row);
    const isRetired =
      this.cellsOf(row, 'obsolete').some((cell) => YES.test(cell) || RETIRED.test(cell)) ||
      this.cellsOf(row, 'active').some((cell) => NO.test(cell));
    if (isRetired) {
      this.retired.push(concept);
      return undefined;
    }
    this.currentIds.add(concept.id);
    return concept;
  }

  /**
   * Returns the retired concepts as obsolete. If an id also has a current row, its retired rows are
   * dropped.
   */
  finish(): Concept[] {
    if (this.firstComma && !this.hasLists) {
      this.input.warn(
        this.firstComma.line,
        `"${shorten(this.firstComma.cell)}" is read as one synonym, since a name may hold a comma. ` +
          'If commas separate synonyms, write "|" instead or set "listSeparator": ","',
      );
    }
    const obsolete = this.retired.filter(({ id }) => !this.currentIds.has(id));
    return obsolete.map((concept) => ({ ...concept, obsolete: true }));
  }

  private isData({ line, isComment, cells }: Row): boolean {
    const { header, firstLine } = this.layout;
    // Concatenated files repeat their header.
    const isHeader = header?.cells.every((heading, index) => heading === cells[index]);
    const isRule = cells.every((cell) => /^(:?-+:?)?$/.test(cell));
    return line >= firstLine && !isComment && !isHeader && !isRule;
  }

  /** Reports a row in which a spreadsheet has altered a cell that is read. */
  private isIntact({ line }: Row): boolean {
    const { roles, surplus } = this.layout;
    const fault = this.input.faultIn(
      line,
      (column) => !TOLERANT_ROLES.includes(roles[column] ?? surplus),
    );
    if (fault !== undefined) {
      this.input.skip(line, fault);
    }
    return fault === undefined;
  }

  private conceptIn(row: Row): Concept | undefined {
    const single = (role: ColumnRole) => this.cellsOf(row, role).at(0);
    const ids = (role: ColumnRole) => this.itemsOf(row, role, (cell) => cell.split(/[|\n;,]/));
    const [id, name = ''] = [single('id'), single('name')];
    const synonyms = this.itemsOf(row, 'synonyms', (cell) => this.splitSynonyms(cell, row.line));
    const labels = namedLabels(name, synonyms);
    if (id === undefined || labels.length === 0) {
      this.input.skip(row.line, id === undefined ? 'this row has no id' : `"${id}" has no name`);
      return undefined;
    }
    this.warnOfSurplus(row);
    return createConcept(id, {
      name,
      labels,
      definition: single('definition'),
      className: single('class'),
      parents: ids('parents'),
      alternativeIds: ids('alternativeIds'),
      crossReferences: ids('crossReferences'),
      ...(this.layout.roles.includes('prior') && { prior: this.priorIn(row) }),
    });
  }

  /** An empty cell counts as 0, since the concept is not known to be common. */
  private priorIn(row: Row): number {
    const cell = this.cellsOf(row, 'prior').at(0) ?? '0';
    const prior = parsePrior(cell);
    if (prior === undefined) {
      this.input.warn(
        row.line,
        `the prior "${shorten(cell)}" is no number from 0 up, so it is read as 0`,
      );
    }
    return prior ?? 0;
  }

  private cellsOf({ cells }: Row, role: ColumnRole): string[] {
    const { columns, roles, surplus } = this.layout;
    // "NA" is Namibia's code and "nan" a gene, so null markers are ignored in id and name columns.
    const isLiteral = role === 'id' || role === 'name';
    const own = cells.filter(
      (cell, index) =>
        cell !== '' &&
        (roles[index] ?? surplus) === role &&
        (isLiteral || (columns.at(index)?.isValue(cell) ?? true)),
    );
    return own.map(withoutRdfSyntax);
  }

  private itemsOf(row: Row, role: ColumnRole, split: (cell: string) => string[]): string[] {
    return this.cellsOf(row, role)
      .flatMap((cell) => parsePrintedList(cell, this.settings.expandBraces) ?? split(cell))
      .map((item) => withoutRdfSyntax(item.trim()))
      .filter((item) => item !== '');
  }

  private splitSynonyms(cell: string, line: number): string[] {
    const { listSeparator, expandBraces } = this.settings;
    if (listSeparator !== undefined) {
      return cell.split(listSeparator);
    }
    const items = cell.split(this.usesBar || cell.includes('|') ? /[|\n]/ : /[\n;]/);
    this.hasLists ||= items.length > 1;
    if (!expandBraces && /\D,|,\D/.test(cell)) {
      this.firstComma ??= { line, cell };
    }
    return items;
  }

  private warnOfSurplus({ cells, line }: Row): void {
    const { header, columns } = this.layout;
    const width = columns.findLastIndex(({ heading }) => heading !== '') + 1;
    if (header && !this.settings.columns && cells.slice(width).some((cell) => cell !== '')) {
      const message =
        'this row has more cells than the header; quote a cell that holds a separator';
      this.input.warnOnce(line, message);
    }
  }

  /** Rejects a table with several versions of a row, since a once-active term would stay active. */
  private refuseSecondVersion({ cells, line }: Row): void {
    const id = this.layout.rowIds && cells[this.layout.rowIds.index];
    if (id && this.rowIds.has(id)) {
      const message = `the row "${shorten(id)}" comes twice; use a snapshot, and not a full history`;
      throw new InputError(this.input.name, line, message);
    }
    if (id) {
      this.rowIds.add(id);
    }
  }
}
