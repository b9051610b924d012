import type { Document } from '../../model/document';
import type { Input, Line } from '../../io/input';
import { codePointsIn } from '../../util/strings';
import { isInTextOrder, keptQuote, usesCrlf } from '../asWritten';
import { parseOffsets, splitCells } from '../columns';
import { parseLink, formatLink } from '../links';
import { placeMentions, type WrittenMention } from '../placing';
import { conventionByWidth, type OffsetConvention } from '../offsetConventions';
import { findColumns, type LastCells } from './columns';
import { asMetadata, extrasOf, UNLINKED, type Extras } from './extras';

export const TEXT_LINE = /^([^|\t]+)\|([ta])\|/;

interface Block {
  id: string;
  textLines: Line[];
  tabLines: Line[];
}

type Arrange = (cells: string[]) => LastCells;

export async function* read(input: Input): AsyncGenerator<Document> {
  const arrange = findColumns(input);
  const blankLineFirst = /^\r?\n\S/.test(input.head) || undefined;
  const crlf = usesCrlf(input);
  for await (const block of blocksOf(input)) {
    const document = readText(withoutPadding(block), input);
    const relations = readMentions(document, block.tabLines, arrange, input);
    const onlyLine = block.textLines.length === 1 ? kindOf(block.textLines[0]) : undefined;
    document.metadata = asMetadata({ relations, onlyLine, blankLineFirst, crlf });
    if (document.text !== undefined || document.mentions.length > 0 || relations) {
      yield document;
    }
  }
}

async function* blocksOf(input: Input): AsyncGenerator<Block> {
  let block: Block | undefined;
  for await (const line of input.lines()) {
    if (line.text.trim() === '') {
      continue;
    }
    const [, textId, part] = TEXT_LINE.exec(line.text) ?? [];
    if (textId === undefined && !line.text.trim().includes('\t')) {
      input.skip(line.number, 'expected "id|t|title", "id|a|abstract" or tab-separated cells');
      continue;
    }
    const id = (textId ?? line.text.split('\t', 1)[0]).trim();
    if (block?.id !== id || part === 't') {
      yield* block ? [block] : [];
      block = { id, textLines: [], tabLines: [] };
    }
    (textId === undefined ? block.tabLines : block.textLines).push(line);
  }
  yield* block ? [block] : [];
}

/**
 * Removes trailing spaces that an editor or spreadsheet added to every line. The title's are
 * removed only if the abstract's offsets do not count them.
 */
function withoutPadding(block: Block): Block {
  const { textLines, tabLines } = block;
  if (textLines.length !== 2 || !/[ \t]$/.test(textLines[0].text)) {
    return block;
  }
  const trimmed = textLines.map((line) => ({ ...line, text: line.text.trimEnd() }));
  const rows = tabLines.map(({ text }) => splitCells(text));
  const fitting = (lines: Line[]) => {
    const points = Array.from(lines.map(({ text }) => text.replace(TEXT_LINE, '')).join('\n'));
    const isAt = (start: number, words = '') =>
      points.slice(start, start + codePointsIn(words)).join('') === words;
    return rows.filter(([, start, , words]) => isAt(Number(start), words)).length;
  };
  const gain = fitting(trimmed) - fitting(textLines);
  const areAllPadded = tabLines.length > 0 && tabLines.every(({ text }) => text.endsWith(' '));
  return gain > 0 || (gain === 0 && areAllPadded) ? { ...block, textLines: trimmed } : block;
}

function kindOf({ text }: Line): 't' | 'a' {
  return TEXT_LINE.exec(text)?.[2] === 't' ? 't' : 'a';
}

/** Adds the mentions to the document, and returns its relations if it has any. */
function readMentions(document: Document, lines: Line[], arrange: Arrange, input: Input) {
  const written: WrittenMention[] = [];
  const relations: string[][] = [];
  for (const line of lines) {
    const cells = splitCells(line.text);
    if (isHeader(cells)) {
      continue;
    }
    const mention = isRelation(cells) ? undefined : readMention(line, cells, arrange);
    if (mention === undefined) {
      relations.push(cells.slice(1));
    } else if (typeof mention === 'string') {
      input.skip(line.number, mention);
    } else {
      written.push(mention);
    }
  }
  const counting = {
    unit: 'codePoints',
    extraConventions: () => titleConventions(document),
  } as const;
  document.mentions = placeMentions(document.text, written, counting, input);
  // A file that is read for scoring is never written back, so its formatting is not needed.
  if (!input.isScored) {
    keepQuotesAndOrder(document, lines);
  }
  return relations.length > 0 ? relations : undefined;
}

function keepQuotesAndOrder({ text, mentions }: Document, lines: Line[]): void {
  const quotes = new Map(lines.map((line) => [line.number, line.text.split('\t', 4).at(3)]));
  const isSorted = isInTextOrder(mentions);
  mentions.forEach((mention, index) => {
    const quote = keptQuote(quotes.get(mention.sourceLine ?? 0), text, mention);
    if (quote || !isSorted) {
      const place = isSorted ? undefined : index;
      mention.metadata = asMetadata({ ...extrasOf(mention.metadata), quote, place });
    }
  });
}

function titleConventions({ text = '', sections }: Document): OffsetConvention[] {
  const end = sections.at(0)?.end ?? 0;
  const cause = 'count nothing between the title and the abstract';
  return [conventionByWidth(cause, text, (_, index) => (index === end ? 0 : 1))];
}

function isHeader([, start, end]: string[]): boolean {
  return /start|begin/i.test(start) && /end|stop/i.test(end);
}

/**
 * A relation line, such as "id, CID, chemical, disease", has a name where a mention has its start.
 */
function isRelation(cells: string[]): boolean {
  const name = cells.length > 5 ? /^\p{L}{3}/u : /^\p{L}/u;
  return cells.length >= 4 && name.test(cells[1]);
}

function readText({ id, textLines }: Block, input: Input): Document {
  const document: Document = { id, sections: [], mentions: [] };
  const stretches = [];
  for (const line of textLines) {
    const [prefix = '', , part] = TEXT_LINE.exec(line.text) ?? [];
    const content = line.text.slice(prefix.length);
    if (content === '' && document.text !== undefined) {
      continue;
    }
    const start = document.text === undefined ? 0 : document.text.length + 1;
    const end = start + content.length;
    document.text = document.text === undefined ? content : `${document.text}\n${content}`;
    document.sections.push({ start, end, name: part === 't' ? 'title' : 'abstract' });
    stretches.push({ start, end, position: { line: line.number - 1, column: prefix.length } });
  }
  const textPath = document.text === undefined ? undefined : input.path;
  document.source = { annotationPath: input.path, textPath, stretches };
  return document;
}

/** Parses a line into a mention, or returns an error message. */
function readMention(line: Line, cells: string[], arrange: Arrange): WrittenMention | string {
  const [, start, end, quoted, ...last] = cells;
  const span = parseOffsets(start, end);
  if (typeof span === 'string') {
    return span;
  }
  const [className, id = '', ...others] = arrange(last);
  const link = parseLink(id);
  const isOurs = id === '' && others.length === 1 && others[0] === UNLINKED;
  const extras = isOurs ? {} : lineExtras(line.text, [id, ...others], formatLink(link));
  return {
    spans: [span],
    quoted: quoted || undefined,
    className: className || undefined,
    status: link ? 'SELECTED' : 'TO_DISAMBIGUATE',
    link,
    meanings: [],
    metadata: asMetadata(extras),
    sourceLine: line.number,
  };
}

/**
 * Preserves the id and later cells exactly as written, unless they can be rebuilt from the link.
 */
function lineExtras(line: string, [id, ...others]: string[], usualId: string): Extras {
  if (
    id === usualId &&
    id !== '' &&
    others.length === 0 &&
    line.endsWith(id) &&
    line.at(-id.length - 1) === '\t'
  ) {
    return {};
  }
  const all = line.split('\t');
  if (id === '' && all.length <= 5) {
    return { width: all.length };
  }
  const [written, ...cells] = all.at(5)?.trim() === id ? all.slice(5) : [id, ...others];
  return { id: written, cells: cells.length > 0 ? cells : undefined };
}
