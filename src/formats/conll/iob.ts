// CoNLL-2003 and its kin: a word and a tag, and perhaps offsets and a link.
import type { Input } from '../../text/input';
import type { Span } from '../../text/span';
import { parseOffsets } from '../columns';
import { parseLink } from '../links';
import { isFiller, type IobColumns } from './iobColumns';
import { splitAtBlanks, type Layout, type Token, type TokenMention } from './layout';
import {
  chunksOf,
  isBlank,
  OUTSIDE,
  parseTag,
  tagFault,
  type Chunk,
  type TaggedToken,
} from './tags';

/** A label that is no class: a CURIE, a URL, or an id of Wikidata, MeSH or the UMLS. */
const CONCEPT_ID = /^([a-z][\w.]*:[a-z]*\d|https?:\/\/|Q\d+$|[A-Z]\d{6})/i;

export function iobLayout(columns: IobColumns): Layout {
  const { word, tag, start } = columns;
  return {
    name: 'iob',
    split: splitAtBlanks,
    isHeader: (cells) => /^(token|word)s?$/i.test(cells[word] ?? '') && isTagTitle(cells[tag]),
    wordOf: (cells) => cells[word] ?? '',
    faultOf: (cells) => (parseTag(cells[tag]) ? undefined : tagFault(cells[tag], tag)),
    offsetsOf: start === undefined ? undefined : (cells) => offsetsAt(cells, start),
    mentionsOf: (tokens, input) => {
      reportUnreadColumns(tokens, columns, input);
      return chunksOf(tokens, (cells) => tagOf(cells, columns), input).map(toMention);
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
  const tag = parseTag(cells[columns.tag]) ?? OUTSIDE;
  const cell = columns.link === undefined ? '' : (cells[columns.link] ?? '');
  if (tag.position === 'outside' ? isFiller(cell) : isBlank(cell)) {
    return tag;
  }
  return { ...tag, link: columns.hasTaggedLinks ? (parseTag(cell)?.label ?? cell) : cell };
}

function toMention({ first, last, label, link }: Chunk): TokenMention {
  const isConcept = link === undefined && CONCEPT_ID.test(label ?? '');
  const written = (isConcept ? label : link) ?? '';
  return {
    first,
    last,
    className: isConcept ? undefined : label,
    link: written === '--NME--' ? { kind: 'nil' } : parseLink(written),
    meanings: [],
  };
}

function reportUnreadColumns(tokens: Token[], columns: IobColumns, input: Input): void {
  const { word, tag, link, start, number } = columns;
  const read = [word, tag, link, number, ...(start === undefined ? [] : [start, start + 1])];
  const isUnread = (cell: string, column: number) => !read.includes(column) && !isBlank(cell);
  const token = tokens.find(({ cells }) => cells.some(isUnread));
  if (token) {
    const used = `words come from column ${word + 1} and tags from column ${tag + 1}`;
    input.warnOnce(token.line, `${used}; columns with neither links nor offsets are left out`);
  }
}
