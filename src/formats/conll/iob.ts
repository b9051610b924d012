// CoNLL-2003 and similar layouts: a word and a tag, and optionally offsets and a link.
import type { Input } from '../../io/input';
import type { Span } from '../../text/span';
import { parseOffsets } from '../columns';
import { parseLink } from '../links';
import { parseBareTag } from './bareTags';
import { isFiller, WORD_TITLE, type IobColumns } from './iobColumns';
import { splitAtBlanks, splitAtTabs, type Layout, type Token, type TokenMention } from './layout';
import type { Split } from './separators';
import { labelJoiner } from './splitLabels';
import {
  chunksOf,
  isBlank,
  OUTSIDE,
  parseTag,
  tagFault,
  type Chunk,
  type TaggedToken,
} from './tags';

/** A label that is a concept id and not a class: a CURIE, a URL, or a Wikidata, MeSH or UMLS id. */
const CONCEPT_ID = /^([a-z][\w.]*:[a-z]*\d|https?:\/\/|Q\d+$|[A-Z]\d{6})/i;

/** `sample` holds the first lines of the file, from which the columns were detected. */
export function iobLayout(columns: IobColumns, sample: string[], cellsOf?: Split): Layout {
  const { word, tag, start } = columns;
  const parse = columns.bare ? parseBareTag : parseTag;
  const hasTabs = sample.some((line) => line.trim().includes('\t'));
  // With bare tags, split only at tabs: a two-word title would look like a token and its class.
  const split = cellsOf ?? (hasTabs && columns.bare ? splitAtTabs : splitAtBlanks);
  const joinLabels = hasTabs || cellsOf ? undefined : labelJoiner(columns, sample);
  const isComment = (cells: string[]) =>
    columns.bare && cells[0] === '#' && cells.length > tag + 1 && cells[tag] !== 'O';
  return {
    name: 'iob',
    split,
    isHeader: (cells) => WORD_TITLE.test(cells[word] ?? '') && isTagTitle(cells[tag]),
    wordOf: (cells) => cells[word] ?? '',
    faultOf: (cells) =>
      parse(cells[tag]) && !isComment(cells) ? undefined : tagFault(cells[tag], tag),
    offsetsOf: start === undefined ? undefined : (cells) => offsetsAt(cells, start),
    mentionsOf: (written, input) => {
      const tokens = joinLabels?.(written, input) ?? written;
      reportColumns(tokens, columns, input);
      const chunks = chunksOf(tokens, (cells) => tagOf(cells, columns), input);
      return chunks.map((chunk) => toMention(chunk, columns.bare === 'links'));
    },
  };
}

function offsetsAt(cells: string[], column: number): Span | undefined {
  const span = parseOffsets(cells[column], cells[column + 1]);
  return typeof span === 'string' ? undefined : span;
}

function isTagTitle(cell = ''): boolean {
  return /tag|label|class|type|entity|^(ner?|iob|bio)/i.test(cell) && !parseTag(cell);
}

function tagOf(cells: string[], columns: IobColumns): TaggedToken {
  const tag = (columns.bare ? parseBareTag : parseTag)(cells[columns.tag]) ?? OUTSIDE;
  const cell = columns.link === undefined ? '' : (cells[columns.link] ?? '');
  if (tag.position === 'outside' ? isFiller(cell) : isBlank(cell)) {
    return tag;
  }
  return { ...tag, link: columns.hasTaggedLinks ? (parseTag(cell)?.label ?? cell) : cell };
}

function toMention({ first, last, label, link }: Chunk, isLabelLink: boolean): TokenMention {
  const isConcept = link === undefined && (isLabelLink || CONCEPT_ID.test(label ?? ''));
  const written = (isConcept ? label : link) ?? '';
  return {
    first,
    last,
    className: isConcept ? undefined : label,
    link: parseLink(written),
    meanings: [],
  };
}

function reportColumns(tokens: Token[], columns: IobColumns, input: Input): void {
  const { word, tag, link, start, number } = columns;
  const read = [word, tag, link, number, ...(start === undefined ? [] : [start, start + 1])];
  const isUnread = (cell: string, column: number) =>
    !read.includes(column) && !isBlank(cell) && cell !== '-X-';
  const token = tokens.find(({ cells }) => cells.some(isUnread));
  if (token) {
    const used = `words come from column ${word + 1} and tags from column ${tag + 1}`;
    input.warnOnce(token.line, `${used}; columns with neither links nor offsets are left out`);
  }
  const links = link === undefined ? [] : tokens.filter(({ cells }) => !isFiller(cells[link]));
  const values = links.map(({ cells }) => tagOf(cells, columns).link ?? '');
  if (
    link !== undefined &&
    values.length > 0 &&
    values.every((value) => /^\p{Ll}+$/u.test(value))
  ) {
    input.warnOnce(links[0].line, `column ${link + 1} has plain words, and is read as the links`);
  }
}
