import { isDeepStrictEqual } from 'node:util';
import type { Document } from '../../model/document';
import { linkedIds, type Mention } from '../../model/mention';
import { Offsets } from '../../text/offsets';
import { inKeptOrder, quoteToWrite } from '../asWritten';
import { extrasOf as biocExtrasOf } from '../bioc/records';
import { flatMentions, joinCells, LINE_BREAKS } from '../columns';
import type { CountLoss } from '../format';
import { isVariant, parseLink, formatLink } from '../links';
import { loseLayout, loseMissingText, loseOtherMetadata, RELATIONS } from '../losses';
import { relationToCells, type RelationCells } from '../relations';
import { extrasOf, UNLINKED, type Extras } from './extras';

/** Formats a document's lines, without the blank line that separates documents. */
export function linesOf(document: Document, lose: CountLoss): string {
  const id = document.id.replace(/[|\t]/g, '_').replace(LINE_BREAKS, '_');
  const { text } = document;
  countDocumentLosses(document, id, lose);
  const offsets = new Offsets(text ?? '', 'codePoints');
  let lines = text === undefined ? '' : textLines(id, text, extrasOf(document.metadata), lose);
  const mentions = inKeptOrder(document.mentions, ({ metadata }) => extrasOf(metadata).place);
  for (const [mention, span] of flatMentions(mentions, lose)) {
    const { start, end } = offsets.toFile(span);
    const extras = extrasOf(mention.metadata);
    const words = quoteToWrite(text?.slice(span.start, span.end) ?? mention.quoted ?? '', extras);
    const cells = [id, start, end, words, mention.className ?? ''];
    const isShort = !mention.link && extras.width !== undefined;
    lines += joinCells(
      isShort ? withoutEmptyEnd(cells, extras) : [...cells, ...linkCells(mention, extras)],
    );
    countMentionLosses(mention, lose);
  }
  for (const relation of relationsOf(document, lose)) {
    lines += joinCells([id, ...relation]);
  }
  return lines;
}

/** The first line is the title. Later line breaks become spaces, so no offset moves. */
function textLines(id: string, text: string, { onlyLine }: Extras, lose: CountLoss): string {
  const cut = text.search(/[\r\n]|$/);
  const [title, abstract] = [text.slice(0, cut), text.slice(cut + 1)];
  if ([title, abstract.trimEnd()].some((part) => part.search(LINE_BREAKS) >= 0)) {
    lose('layouts of texts with more than two lines');
  }
  const line = (kind: string, part: string) => `${id}|${kind}|${part.replace(LINE_BREAKS, ' ')}\n`;
  return onlyLine && title === text ? line(onlyLine, text) : line('t', title) + line('a', abstract);
}

function withoutEmptyEnd(cells: (string | number)[], { width = 0 }: Extras) {
  return cells.slice(0, Math.max(width, cells.findLastIndex((cell) => cell !== '') + 1));
}

/** The id and the cells after it. */
function linkCells(mention: Mention, { id: asRead, cells = [] }: Extras): string[] {
  const { link } = mention;
  const isUnchanged = asRead !== undefined && isDeepStrictEqual(parseLink(asRead.trim()), link);
  const id = isUnchanged ? asRead : formatLink(link, asRead);
  if (!isUnchanged && cells.length > 0 && isOutdated(cells[0], mention, asRead)) {
    return cells.length > 1 ? [id, '', ...cells.slice(1)] : withMark(id);
  }
  return isUnchanged || cells.some(Boolean) ? [id, ...cells] : withMark(id);
}

function withMark(id: string): string[] {
  return id === '' ? [id, UNLINKED] : [id];
}

/**
 * Whether the seventh cell is stale. It holds the words of each part of a composite in BC5CDR, and
 * the dbSNP number in tmVar.
 */
function isOutdated(seventh: string, mention: Mention, oldId = ''): boolean {
  const parts = seventh.split('|').length;
  return isVariant(oldId) || (parts > 1 && parts !== linkedIds(mention).length);
}

function relationsOf(document: Document, lose: CountLoss): RelationCells[] {
  const parts = [document, ...document.sections, ...(document.sentences ?? [])];
  const fromBioc = parts
    .flatMap(({ metadata }) => biocExtrasOf(metadata).relations ?? [])
    .map(relationToCells);
  fromBioc.filter((cells) => !cells).forEach(() => lose(RELATIONS));
  const own = extrasOf(document.metadata).relations ?? [];
  return [...own, ...fromBioc.filter((cells) => cells !== undefined)];
}

function countDocumentLosses(document: Document, writtenId: string, lose: CountLoss): void {
  loseMissingText(document, lose);
  loseLayout(document, lose, 2);
  loseOtherMetadata(document, 'pubtator', lose, ['bioc.relations']);
  if (writtenId !== document.id) {
    lose('bars and tabs in document ids, which become "_"');
  }
}

function countMentionLosses({ meanings, link, provenance }: Mention, lose: CountLoss): void {
  if (meanings.length > (link ? 1 : 0)) {
    lose('lists of candidates');
  }
  if (provenance?.confidence !== undefined) {
    lose('scores and reasons of links');
  }
}
