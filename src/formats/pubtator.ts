import { isDeepStrictEqual } from 'node:util';
import * as v from 'valibot';
import type { Document } from '../model/document';
import type { Metadata } from '../model/mention';
import type { Input, Line } from '../text/input';
import { Offsets } from '../text/offsets';
import { flatMentions, isNumber, joinCells, parseOffsets, splitCells } from './columns';
import { firstLines, type CountLoss, type WritableFormat } from './format';
import { parseLink, spellLink } from './links';
import { loseLayout, loseOtherMetadata } from './losses';
import { placeMentions, type WrittenMention } from './placing';
import { readingByWidth, type Reading } from './readings';

const TEXT_LINE = /^([^|\t]+)\|([ta])\|/;

/** What a file holds beyond our model, kept as metadata so that it can be written back. */
const extrasSchema = v.object({
  /** The id cell, where the link alone does not give it back. */
  id: v.optional(v.string()),
  /** A mention's cells after the sixth. */
  cells: v.optional(v.array(v.string())),
  /** A document's relation lines, without the document id. */
  relations: v.optional(v.array(v.array(v.string()))),
});

/** Offsets count code points in the title, one separator and the abstract. Ends are exclusive. */
export const pubtator: WritableFormat = {
  name: 'pubtator',
  title: 'PubTator',
  extension: '.pubtator',
  detect,
  read,
  write,
};

/** Prose and Markdown tables may have "|t|" or "|a|" too, so one such line is not enough. */
export function hasPubTatorText(head: string): boolean {
  const lines = firstLines(head);
  const ids = lines.map((line) => TEXT_LINE.exec(line)?.[1].trim());
  const fitting = lines.filter((line, at) => ids[at] !== undefined || line.includes('\t'));
  const isContinued = (id: string, at: number) => lines[at + 1]?.split(/[|\t]/, 1)[0].trim() === id;
  const isTelling = (id: string, at: number) =>
    isContinued(id, at) || (!/\s/.test(id) && fitting.length > lines.length / 2);
  return ids.some((id, at) => id !== undefined && isTelling(id, at));
}

function detect(head: string): boolean {
  if (hasPubTatorText(head)) {
    return true;
  }
  const lines = firstLines(head);
  // Many systems leave the text out. Their fifth cell is a class, where neleval has a score.
  const mentions = lines.map(splitCells).filter(([, start, end, , className]) => {
    return isNumber(start) && isNumber(end) && /^\p{L}/u.test(className ?? '');
  });
  return mentions.length > lines.length / 2;
}

interface Block {
  id: string;
  textLines: Line[];
  tabLines: Line[];
}

async function* read(input: Input): AsyncGenerator<Document> {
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
      yield* toDocuments(block, input);
      block = { id, textLines: [], tabLines: [] };
    }
    (textId === undefined ? block.tabLines : block.textLines).push(line);
  }
  yield* toDocuments(block, input);
}

function toDocuments(block: Block | undefined, input: Input): Document[] {
  if (!block) {
    return [];
  }
  const document = readText(block, input);
  const written: WrittenMention[] = [];
  const relations: string[][] = [];
  for (const line of block.tabLines) {
    const cells = splitCells(line.text);
    if (isRelation(cells)) {
      relations.push(cells.slice(1));
      continue;
    }
    const mention = readMention(cells, line.number);
    if (typeof mention === 'string') {
      input.skip(line.number, mention);
    } else {
      written.push(mention);
    }
  }
  const counting = { unit: 'codePoints', moreReadings: () => titleReadings(document) } as const;
  document.mentions = placeMentions(document.text, written, counting, input);
  if (relations.length > 0) {
    document.metadata = { pubtator: { relations } };
  }
  return document.text === undefined && document.mentions.length === 0 ? [] : [document];
}

/** Where the abstract starts depends on what ends the title. */
function titleReadings({ text = '', sections }: Document): Reading[] {
  const end = sections.at(0)?.end ?? 0;
  const trimmedEnd = text.slice(0, end).trimEnd().length;
  const skipping = (cause: string, from: number, to: number) =>
    readingByWidth(cause, text, (_, index) => (index >= from && index < to ? 0 : 1));
  return [
    skipping('do not count the blanks that end the title', trimmedEnd, end),
    skipping('count nothing between the title and the abstract', end, end + 1),
  ];
}

/** Such as "id, CID, chemical, disease": a name stands where a mention has its start. */
function isRelation(cells: string[]): boolean {
  return /^\p{L}/u.test(cells[1]) && (cells.length === 4 || cells.length === 5);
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

/** The mention on a line, or why there is none. */
function readMention(line: string[], sourceLine: number): WrittenMention | string {
  const [, start, end, quoted, className, id = '', ...cells] = line;
  const span = parseOffsets(start, end);
  if (typeof span === 'string') {
    return span;
  }
  const link = parseLink(id);
  const extras = { ...(id !== spellLink(link) && { id }), ...(cells.length > 0 && { cells }) };
  return {
    spans: [span],
    quoted: quoted || undefined,
    className: className || undefined,
    status: link ? 'SELECTED' : 'TO_DISAMBIGUATE',
    link,
    meanings: [],
    metadata: Object.keys(extras).length > 0 ? { pubtator: extras } : undefined,
    sourceLine,
  };
}

function write(document: Document, lose: CountLoss): string {
  const id = document.id.replace(/[|\t\r\n]/g, '_');
  const { text } = document;
  if (text === undefined) {
    lose('texts, which the input does not have');
  }
  loseLayout(document, lose, 2);
  loseOtherMetadata(document, 'pubtator', lose);
  const offsets = new Offsets(text ?? '', 'codePoints');
  let lines = text === undefined ? '' : textLines(id, text, lose);
  for (const [mention, span] of flatMentions(document.mentions, lose)) {
    const { start, end } = offsets.toFile(span);
    const { id: asRead, cells = [] } = extrasOf(mention.metadata);
    const isUnchanged = asRead !== undefined && isDeepStrictEqual(parseLink(asRead), mention.link);
    const link = isUnchanged ? asRead : spellLink(mention.link);
    const quoted = text?.slice(span.start, span.end) ?? '';
    lines += joinCells([id, start, end, quoted, mention.className ?? '', link, ...cells]);
    if (mention.meanings.length > (mention.link ? 1 : 0)) {
      lose('lists of candidates');
    }
    if (mention.provenance?.confidence !== undefined) {
      lose('scores and reasons of links');
    }
  }
  for (const relation of extrasOf(document.metadata).relations ?? []) {
    lines += joinCells([id, ...relation]);
  }
  return `${lines}\n`;
}

/** The first line is the title. Later line breaks become spaces, so no offset moves. */
function textLines(id: string, text: string, lose: CountLoss): string {
  const cut = text.search(/[\r\n]|$/);
  const abstract = text.slice(cut + 1);
  if (/[\r\n]/.test(abstract.trimEnd())) {
    lose('layouts of texts with more than two lines');
  }
  return `${id}|t|${text.slice(0, cut)}\n${id}|a|${abstract.replace(/[\r\n]/g, ' ')}\n`;
}

function extrasOf(metadata: Metadata | undefined): v.InferOutput<typeof extrasSchema> {
  return v.is(extrasSchema, metadata?.pubtator) ? metadata.pubtator : {};
}
