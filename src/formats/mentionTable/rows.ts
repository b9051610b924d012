// Turns a table's rows into documents.
import type { Document } from '../../model/document';
import { STATUSES, type Link, type Status } from '../../model/mention';
import type { Input } from '../../io/input';
import type { Span } from '../../text/span';
import type { Row } from '../../io/table';
import { splitColumns } from '../attributeFields';
import { asMetadata, uniqueIds, idOfText } from '../common/toolExports';
import { idOfInput } from '../format';
import { placeMentions, type WrittenMention } from '../placing';
import { haveGainedDecimals, isMissing, parseLinkCell, parseScore, withoutDecimals } from './cells';
import { ROLE_NAMES, type Role } from './headings';
import type { Layout } from './layout';
import { checkLengths, WordCuts } from './offsets';
import { spanReader } from './sample';

interface PendingDocument {
  id: string;
  text?: string;
  line: number;
  written: WrittenMention[];
}

const TOTAL = /^((grand )?totals?|sum|summe|average|mean):?$/i;
const XML_NAME = /\.(n?xml|tei)$/i;
const OFFSET_ROLES = ['start', 'end', 'length', 'range'] as const;
const PLACE_ROLES = [...OFFSET_ROLES, 'words', 'id'] as const;

export function toDocuments(rows: Row[], layout: Layout, input: Input): Document[] {
  const pending = groupByDocument(
    withWholeIds(intactRows(rows, layout, input), layout, input),
    layout,
    input,
  );
  // In XML, a span is longer than its words by the tags between them.
  const withoutText = pending.filter(({ id, text }) => text === undefined && !XML_NAME.test(id));
  checkLengths(
    withoutText.flatMap(({ written }) => written),
    input,
  );
  const cuts = new WordCuts();
  pending.forEach(({ text, written }) => cuts.add(text, written));
  const uniqueId = uniqueIds(input);
  return pending.map(({ id: writtenId, text, line, written }) => {
    const id = uniqueId(writtenId, line);
    const mentions = placeMentions(text, written, cuts.countingFor(text), input);
    const source = {
      annotationPath: input.path,
      ...(id !== writtenId && { writtenId }),
      ...(hasAssumedEnds(layout) && { hasAssumedEnds: true }),
    };
    return { id, text, sections: [], mentions, source };
  });
}

export function hasAssumedEnds({ columns }: Layout): boolean {
  return [columns.words, columns.text, columns.length].every((column) => column === undefined);
}

/** Skips the rows whose place or link a spreadsheet has altered. The words can be done without. */
function intactRows(rows: Row[], { columns }: Layout, input: Input): Row[] {
  const needed = (['document', 'text', 'id', ...OFFSET_ROLES] as const).map(
    (role) => columns[role],
  );
  return rows.flatMap((row) => {
    const fault = input.faultIn(row.line, (column) => needed.includes(column));
    if (fault !== undefined) {
      input.skip(row.line, fault);
      return [];
    }
    const ofWords = input.faultIn(row.line, (column) => column === columns.words);
    if (ofWords === undefined) {
      return row;
    }
    input.warn(row.line, ofWords);
    return { ...row, cells: row.cells.with(columns.words ?? 0, '') };
  });
}

function withWholeIds(rows: Row[], { columns }: Layout, input: Input): Row[] {
  let mended = rows;
  for (const role of ['document', 'id'] as const) {
    const column = columns[role] ?? -1;
    if (haveGainedDecimals(rows.map(({ cells }) => cells[column] ?? ''))) {
      const cause = `each number under ${ROLE_NAMES[role]} is whole`;
      input.warn(rows[0].line, `${cause}, so an id such as "1.0" is read as "1"`);
      const mend = (cell: string, at: number) => (at === column ? withoutDecimals(cell) : cell);
      mended = mended.map((row) => ({ ...row, cells: row.cells.map(mend) }));
    }
  }
  return mended;
}

function groupByDocument(rows: Row[], layout: Layout, input: Input): PendingDocument[] {
  const { columns, header } = layout;
  const spanOf = spanReader(
    columns,
    rows.map(({ cells }) => cells),
  );
  const documents = new Documents();
  for (const row of rows) {
    const span = spanOf(row.cells);
    // Skip comments, and the repeated headers of concatenated files.
    if ((row.isComment && typeof span === 'string') || row.cells.join() === header?.cells.join()) {
      continue;
    }
    const cells = row.isComment ? row.cells.with(0, `#${row.cells[0]}`) : row.cells;
    const cell = (role: Role) => cells[columns[role] ?? -1] || undefined;
    const text = withLeadingBlanks(cell('text'), row, layout);
    const id = documentIdOf(cell('document'), text, layout, input);
    // A row without offsets may declare a document with no mentions. A single cell is probably a
    // footer.
    const isBare = PLACE_ROLES.every((role) => isMissing(cell(role) ?? '')) && cells.length > 1;
    const link = parseLinkCell(cell('id') ?? '');
    if (row === rows.at(-1) && TOTAL.test(cell('document') ?? '') && !cell('words')) {
      input.warn(row.line, 'this row of totals is left out');
    } else if (header && cells.slice(header.cells.length).some(Boolean)) {
      input.skip(
        row.line,
        'this row has more cells than the header; is a separator not in quotes?',
      );
    } else if (typeof span === 'string' && !isBare) {
      input.skip(row.line, span);
    } else if (id === undefined) {
      input.skip(row.line, 'this row names no document');
    } else if (typeof link === 'string') {
      input.skip(row.line, link);
    } else {
      const { written } = documents.get(id, text, row.line);
      if (typeof span !== 'string') {
        written.push(toMention({ ...row, cells }, { span, link }, layout, input));
      }
    }
  }
  return documents.all;
}

/** Restores a text's leading spaces, which offsets count, unless the row's cells are all padded. */
function withLeadingBlanks(text: string | undefined, row: Row, layout: Layout) {
  const blanks = /^\s*/.exec(withBlanks('text', row, layout) ?? '')?.[0] ?? '';
  return text === undefined ? text : `${blanks}${text}`;
}

/**
 * Returns the untrimmed cell, unless spaces before the row's numbers show that cells are padded.
 */
function withBlanks(role: Role, { untrimmed }: Row, { columns }: Layout): string | undefined {
  const written = (each: Role) => untrimmed?.[columns[each] ?? -1];
  return OFFSET_ROLES.some((each) => /^\s/.test(written(each) ?? '')) ? undefined : written(role);
}

function documentIdOf(
  named: string | undefined,
  text: string | undefined,
  { columns }: Layout,
  input: Input,
): string | undefined {
  if (columns.document !== undefined) {
    return named;
  }
  return columns.text === undefined ? idOfInput(input) : text && idOfText(text);
}

/** Collects rows by document. They need not be adjacent, and only one needs to give the text. */
class Documents {
  readonly all: PendingDocument[] = [];
  private readonly latest = new Map<string, PendingDocument>();
  private readonly byText = new Map<string, PendingDocument>();

  get(id: string, text: string | undefined, line: number): PendingDocument {
    const key = `${id}\n${text}`;
    const latest = this.latest.get(id);
    let document = text === undefined || !latest?.text ? latest : this.byText.get(key);
    if (!document) {
      document = { id, line, written: [] };
      this.all.push(document);
    }
    if (text !== undefined) {
      document.text = text;
      this.byText.set(key, document);
    }
    this.latest.set(id, document);
    return document;
  }
}

function toMention(
  row: Row,
  { span, link }: { span: Span; link?: Link },
  layout: Layout,
  input: Input,
): WrittenMention {
  const { cells, line } = row;
  const { columns, header } = layout;
  const written = (role: Role) => cells[columns[role] ?? -1] ?? '';
  const cell = (role: Role) => (isMissing(written(role)) ? undefined : written(role));
  const confidence = parseScore(cell('score') ?? '');
  if (cell('score') && confidence === undefined) {
    input.warn(
      line,
      `a score must be a number such as 0.5, not "${cell('score')}"; it is not used`,
    );
  }
  if ([cell('document'), cell('id')].some((id) => /^\d[.,]\d+E\+\d+$/.test(id ?? ''))) {
    input.warnOnce(line, 'a spreadsheet has rounded ids here; format their column as text');
  }
  const status = statusOf(cell('status'), link, cell('class'));
  const author = cell('author');

  const used = Object.values(columns).filter((column) => status || column !== columns.status);
  const extras = new Map<string, string>();
  for (const [column, value] of cells.entries()) {
    const heading = header?.cells[column];
    if (!used.includes(column)) {
      extras.set(heading && !extras.has(heading) ? heading : `column ${column + 1}`, value);
    }
  }
  const { attributes, others } = splitColumns(Object.fromEntries(extras));
  // Prefer the raw cell if its length fits: "NA" may be real words, and a span may include a space.
  const fitting = [written('words'), withBlanks('words', row, layout)].find(
    (words) => words?.trim() && words.length === span.end - span.start,
  );
  return {
    spans: [span],
    quoted: fitting ?? cell('words'),
    className: cell('class'),
    attributes,
    status: status ?? (link ? 'SELECTED' : 'TO_DISAMBIGUATE'),
    link: status === 'REJECTED' || status === 'NOT_SURE' ? undefined : link,
    meanings: meaningsOf(status, link, confidence),
    provenance: author || confidence !== undefined ? { author, confidence } : undefined,
    note: cell('note'),
    metadata: asMetadata('table', others),
    sourceLine: line,
  };
}

/** Parses a Referent status in any case. Returns undefined if it contradicts the link. */
function statusOf(
  cell: string | undefined,
  link: Link | undefined,
  className?: string,
): Status | undefined {
  const status = STATUSES.find((each) => each === cell?.toUpperCase().replace(/[ -]/g, '_'));
  const needsLink = status === 'SELECTED' || (status === 'REVIEWED' && !className);
  return (link ? status !== 'TO_DISAMBIGUATE' : !needsLink) ? status : undefined;
}

/** A rejected or "not sure" mention has no link, so its ids become candidates. */
function meaningsOf(status: Status | undefined, link: Link | undefined, probability = 1) {
  const isUnlinked = status === 'REJECTED' || status === 'NOT_SURE';
  return isUnlinked && link?.kind === 'concepts' ? link.ids.map((id) => ({ id, probability })) : [];
}
