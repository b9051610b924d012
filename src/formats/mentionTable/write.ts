// Writes a CSV file with a row for each mention.
import { csvLine, CSV_START } from '../../io/spreadsheet';
import type { Document } from '../../model/document';
import { isDecided, linkedIds, type Mention } from '../../model/mention';
import { attributesWithDefaults, type Scheme } from '../../model/scheme';
import { Offsets } from '../../text/offsets';
import { asRead, plainWords } from '../../text/runningText';
import { extent, type Span } from '../../text/span';
import { collapseSpace, compareText } from '../../util/strings';
import { isMarked, markedName, splitColumns } from '../attributeFields';
import { LINE_BREAKS } from '../columns';
import type { CountLoss, NameOf, WritableFormat } from '../format';
import { linkCellOf } from '../links';
import {
  ATTRIBUTES,
  loseCandidates,
  loseGaps,
  loseLayout,
  loseOtherMetadata,
  unrejected,
} from '../losses';
import { columnsHeaded, ROLE_NAMES, sideOfHeading, type Role } from './headings';

const CONTEXT_LENGTH = 100;

const BEFORE_ATTRIBUTES = 'document_id start end mention class concept_id concept_name'.split(' ');
const AFTER_ATTRIBUTES = 'context_before context_after status author note confidence'.split(' ');

/** A table that is read back has these columns as metadata. They are written anew. */
const REWRITTEN = ['table.concept_name', 'table.context_before', 'table.context_after'];

export interface TableSettings {
  scheme?: Scheme;
  nameOf?: NameOf;
  /** The heading of each attribute that has a column, by its name. */
  attributes?: ReadonlyMap<string, string>;
}

/** Whether a header is that of an export, with no column removed or renamed. */
export function isExportedHeader(headings: string[]): boolean {
  return [...BEFORE_ATTRIBUTES, ...AFTER_ATTRIBUTES].every((own) => headings.includes(own));
}

export function tableWriter(settings: TableSettings): Pick<WritableFormat, 'write' | 'frame'> {
  const attributes = settings.attributes?.values() ?? [];
  const headings = [...BEFORE_ATTRIBUTES, ...attributes, ...AFTER_ATTRIBUTES];
  return {
    frame: { start: CSV_START + csvLine(headings), between: '', end: '' },
    write: (document, lose) => {
      loseLayout(document, lose);
      loseOtherMetadata(document, undefined, lose, [ATTRIBUTES, ...REWRITTEN]);
      const offsets = new Offsets(document.text ?? '', 'codePoints');
      const rows = unrejected(document.mentions, lose).map((mention) =>
        rowOf(mention, document, { ...settings, offsets, lose }),
      );
      // A text without mentions is still part of the corpus.
      const bare = headings.map((_, column) => (column === 0 ? document.id : ''));
      return (rows.length > 0 ? rows : [bare]).map(csvLine).join('');
    },
  };
}

/** Returns a heading for each attribute: first the scheme's, and then the others that occur. */
export function attributeHeadings(documents: readonly Document[], scheme?: Scheme) {
  const declared = new Map(scheme?.attributes.map(({ name, values }) => [name, new Set(values)]));
  const found = new Map<string, Set<string>>();
  for (const { attributes = {} } of documents.flatMap(({ mentions }) => mentions)) {
    for (const [name, value] of Object.entries(attributes)) {
      const values = declared.get(name) ?? found.get(name) ?? new Set();
      (declared.has(name) ? declared : found).set(name, values.add(value));
    }
  }
  const all = [...declared, ...[...found].sort(([a], [b]) => compareText(a, b))];
  return new Map(all.map(([name, values]) => [name, headingOf(name, [...values])]));
}

/** An attribute is marked as one if a reader could take its column for something else. */
function headingOf(name: string, values: string[]): string {
  const roles = Object.keys(ROLE_NAMES) as Role[];
  const hasRole = roles.some((role) => columnsHeaded(role, [name]).length > 0);
  const comesBack = (value: string) =>
    !/\d/.test(value) && splitColumns({ [name]: value }).attributes?.[name] === value;
  const isPlain = /^\p{L}/u.test(name) && !hasRole && !sideOfHeading(name) && !isMarked(name);
  return isPlain && values.every(comesBack) ? name : markedName(name);
}

function rowOf(
  mention: Mention,
  { id, text }: Document,
  writing: TableSettings & { offsets: Offsets; lose: CountLoss },
): (string | number)[] {
  const { scheme, nameOf, attributes = new Map<string, string>(), offsets, lose } = writing;
  loseGaps(mention, lose);
  loseCandidates(mention, lose);
  const values = new Map(Object.entries(attributesWithDefaults(mention, scheme)));
  [...values.keys()].filter((name) => !attributes.has(name)).forEach(() => lose(ATTRIBUTES));
  const span = extent(mention.spans);
  const { start, end } = offsets.toFile(span);
  const quoted = mention.spans.length === 1 ? mention.quoted : undefined;
  const names = linkedIds(mention).map((concept) => nameOf?.(concept) ?? '');
  return [
    id,
    start,
    end,
    // One space for each character, so that the words stay as long as a span without XML tags.
    (text === undefined ? (quoted ?? '') : plainWords(text, [span])).replace(LINE_BREAKS, ' '),
    mention.className ?? '',
    linkCellOf(mention.link, lose),
    names.some(Boolean) ? names.join(' | ') : '',
    ...Array.from(attributes.keys(), (name) => values.get(name) ?? ''),
    ...contextsOf(text ?? '', span),
    isDecided(mention) ? mention.status : '',
    mention.provenance?.author ?? '',
    mention.note ?? '',
    mention.provenance?.confidence ?? '',
  ];
}

function contextsOf(source: string, span: Span): string[] {
  const { text, spans } = asRead(source, [span]);
  const [{ start, end }] = spans;
  return [
    contextOf(text, start - CONTEXT_LENGTH, start, 'start'),
    contextOf(text, end, end + CONTEXT_LENGTH, 'end'),
  ];
}

/** Returns a part of the text on one line, without the word that its outer edge would cut. */
function contextOf(text: string, start: number, end: number, outerEdge: 'start' | 'end'): string {
  const words = text.slice(Math.max(start, 0), end).replace(LINE_BREAKS, ' ');
  const isCut = outerEdge === 'start' ? start > 0 : end < text.length;
  const partial = outerEdge === 'start' ? /^\S{0,30}\s|^\p{Cs}/u : /\s\S{0,30}$|\p{Cs}$/u;
  return collapseSpace(isCut ? words.replace(partial, '') : words).trim();
}
