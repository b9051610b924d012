// Parses and formats the lines of an .ann file.
import type { Span } from '../../text/span';
import { shorten } from '../../util/strings';

const KINDS = {
  T: 'span',
  N: 'normalisation',
  A: 'attribute',
  M: 'attribute',
  R: 'relation',
  E: 'event',
  '*': 'equivalence',
  '#': 'note',
} as const;

type Kind = (typeof KINDS)[keyof typeof KINDS];

/** Such as T1 or #2. Suffixes occur where files were merged. */
const ID = /^[TNAMRE#][A-Za-z]*\d\S*$/;

interface CommonFields {
  id: string;
  type: string;
  /** What follows the second tab: the words of a span, the name of a concept or a note. */
  tail?: string;
}

export interface SpanEntry extends CommonFields {
  kind: 'span';
  /** Offsets in code points. */
  spans: Span[];
}

/** An entry that refers to other entries: anything but a span. */
export interface Statement extends CommonFields {
  kind: Exclude<Kind, 'span'>;
  /** Never empty. An event's first target is its trigger. */
  targets: Target[];
  /** An attribute's value, or a normalisation's "database:id". */
  value?: string;
}

interface Target {
  role?: string;
  id: string;
}

export type Entry = SpanEntry | Statement;

const SHAPES: Record<Kind, string> = {
  span: 'a class, a start and an end, such as "City 0 5"',
  normalisation: 'a type, a span and a concept, such as "Reference T1 Wikidata:Q90"',
  attribute: 'a name, an annotation and perhaps a value, such as "Negated T1"',
  relation: 'a type and two roles, such as "Part Arg1:T1 Arg2:T2"',
  event: 'a type with its trigger, and roles, such as "Move:T1 Agent:T2"',
  equivalence: 'a type and annotations, such as "Equiv T1 T2"',
  note: 'a type and an annotation, such as "AnnotatorNotes T1"',
};

export function isSpanEntry(entry: Entry): entry is SpanEntry {
  return entry.kind === 'span';
}

export function isEntryId(id: string): boolean {
  return id === '*' || ID.test(id);
}

/** Parses a line into an entry, or returns an error message. */
export function parseEntry(line: string): Entry | string {
  const entry = parseCells(line);
  const mended = typeof entry === 'string' || lacksTail(entry) ? parseCells(withTabs(line)) : entry;
  return typeof mended === 'string' ? entry : mended;
}

/** Parses preserved lines, and leaves out those that are not statements. */
export function parseStatements(lines: string[] = []): Statement[] {
  return lines.flatMap((line) => {
    const entry = parseEntry(line);
    return typeof entry === 'string' || entry.kind === 'span' ? [] : entry;
  });
}

function lacksTail({ kind, tail }: Entry): boolean {
  return kind === 'normalisation' && tail === undefined;
}

/**
 * Restores the tabs after the id and the last field, which an editor may have turned into spaces.
 */
function withTabs(line: string): string {
  const afterId = line.replace(/^(\S+) {2,}/, '$1\t');
  const lastField = line.startsWith('T') ? /(?<=\d \d{1,15}) {2,}/ : /(?<=\S) {2,}(?=\S)/;
  return afterId.split('\t').length > 2 ? afterId : afterId.replace(lastField, '\t');
}

function parseCells(line: string): Entry | string {
  const [idCell, data, ...rest] = line.split('\t');
  const id = idCell.trim();
  if (data === undefined || !isEntryId(id)) {
    return 'expected an id such as T1 or N1, and then a tab';
  }
  const kind = KINDS[id[0] as keyof typeof KINDS];
  const words = data.trim().split(/\s+/);
  const written = rest.length > 0 ? rest.join('\t') : undefined;
  // Do not trim a span's text: its leading and trailing spaces belong to the span.
  const tail = kind === 'span' ? written : written?.trim();
  const fields = kind === 'span' ? spanFields(words) : statementFields(kind, words);
  return fields ? { ...fields, id, tail } : `expected ${SHAPES[kind]}, not "${shorten(data)}"`;
}

/** Accepts classes of several words, which converters write although brat does not allow them. */
function spanFields(words: string[]): Omit<SpanEntry, 'id'> | undefined {
  const data = words
    .join(' ')
    .replace(/(?<=\d) ?; ?(?=\d)/g, ';')
    .replace(/\|(?=\d+ \d+(;|$))/, '| ');
  const cut = data.search(/ \d+ \d+(;|$)/);
  const ranges = data.slice(cut + 1).split(';');
  if (cut < 0 || !ranges.every((range) => /^\d{1,15} \d{1,15}$/.test(range))) {
    return undefined;
  }
  const spans = ranges.map((range) => {
    const [start, end] = range.split(' ').map(Number);
    return { start, end };
  });
  return { kind: 'span', type: data.slice(0, cut), spans };
}

function statementFields(
  kind: Statement['kind'],
  words: string[],
): Omit<Statement, 'id'> | undefined {
  const [type, ...rest] = words;
  switch (kind) {
    case 'event': {
      const [{ role, id }, ...roles] = words.map(parseTarget);
      const isWhole = role && roles.every((each) => each.role);
      return isWhole ? { kind, type: role, targets: [{ id }, ...roles] } : undefined;
    }
    case 'relation': {
      const targets = rest.map(parseTarget);
      const [from, to] = targets.map(({ role }) => role);
      return targets.length === 2 && from && to && from !== to
        ? { kind, type, targets }
        : undefined;
    }
    case 'equivalence':
      return rest.length > 0 ? { kind, type, targets: rest.map((id) => ({ id })) } : undefined;
    default: {
      const [id = '', ...others] = kind === 'normalisation' ? withoutLabels(rest) : rest;
      const value = others.join(' ') || undefined;
      const isWhole = kind === 'attribute' || (kind === 'note') === (value === undefined);
      return id !== '' && isWhole ? { kind, type, targets: [{ id }], value } : undefined;
    }
  }
}

function parseTarget(word: string): Target {
  const [, role, id = word] = /^([^:]+):([^:]+)$/.exec(word) ?? [];
  return { role, id };
}

/** The BioNLP shared tasks write "Annotation:T1 Referent:OBT:002762", in either order. */
function withoutLabels(words: string[]): string[] {
  const labelled = (label: string) =>
    words.find((word) => word.startsWith(label))?.slice(label.length);
  const [target, concept] = [labelled('Annotation:'), labelled('Referent:')];
  return target && concept && words.length === 2 ? [target, concept] : words;
}

/** Formats an entry as a line, including the line break. */
export function formatEntry(entry: Entry): string {
  const tail = entry.tail === undefined ? '' : `\t${entry.tail}`;
  return `${entry.id}\t${formatData(entry)}${tail}\n`;
}

function formatData(entry: Entry): string {
  if (isSpanEntry(entry)) {
    return `${entry.type} ${entry.spans.map(({ start, end }) => `${start} ${end}`).join(';')}`;
  }
  const words = entry.targets.map(({ role, id }) => (role ? `${role}:${id}` : id));
  if (entry.value !== undefined) {
    words.push(entry.value);
  }
  return `${entry.type}${entry.kind === 'event' ? ':' : ' '}${words.join(' ')}`;
}
