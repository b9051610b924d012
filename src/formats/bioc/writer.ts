// Converts Referent documents to BioC's structure. Offsets count code points, as in most BioC
// tools.
import { isDeepStrictEqual } from 'node:util';
import type { Document, Section, Sentence } from '../../model/document';
import { linkedIds, type Mention, type Metadata } from '../../model/mention';
import { groupBy } from '../../util/collections';
import { Offsets } from '../../text/offsets';
import { contains, extent, quote, type Span } from '../../text/span';
import { inKeptOrder, quoteToWrite, withKeyOrder } from '../asWritten';
import { withoutEmpty } from '../common/fields';
import { stretchAt } from '../common/stretches';
import type { CountLoss } from '../format';
import { ATTRIBUTES, loseMissingText, loseOtherMetadata, RELATIONS } from '../losses';
import { extrasOf as pubtatorExtrasOf } from '../pubtator/extras';
import { relationToBioc } from '../relations';
import { LINK_KEY, writeInfons } from './infons';
import { passageGap } from './layout';
import {
  BETWEEN_SECTIONS,
  extrasOf,
  headerOf,
  levelsOf,
  OWN_HEADER,
  UNTYPED_PASSAGE,
  WHOLE_TEXT,
  type BiocAnnotation,
  type BiocDocument,
  type BiocHeader,
  type BiocLevel,
  type BiocPassage,
  type BiocRelation,
} from './records';

interface Writing {
  text: string | undefined;
  offsets: Offsets;
  /** The infon for the link of a new mention. */
  linkKey: string;
  lose: CountLoss;
}

export function toBioc(document: Document, lose: CountLoss): BiocDocument {
  const { id, text, sentences = [] } = document;
  const offsets = new Offsets(text ?? '', 'codePoints');
  const writing = { text, offsets, linkKey: usualLinkKey(document), lose };
  const standing = document.mentions.filter(({ status }) => status !== 'REJECTED');
  const mentions = inKeptOrder(standing, ({ metadata }) => extrasOf(metadata).place);
  countLosses(document, lose);
  const parts = passagesOf(document, mentions, lose);
  const mentionsIn = groupBy(mentions, ({ spans }) => partAt(parts, spans[0].start));
  const sentencesIn = groupBy(sentences, ({ start }) => partAt(parts, start));
  const passages = parts.map((part) =>
    writePassage(part, sentencesIn.get(part) ?? [], mentionsIn.get(part) ?? [], writing),
  );
  const { fields } = extrasOf(document.metadata);
  const record = { id, ...writeLevel(document.metadata, [], writing), passages, fields };
  record.relations = record.relations.concat(relationsFromPubTator(document, lose));
  // The DTD allows no annotation outside a passage.
  const first = passages[0].sentences.at(0) ?? passages[0];
  first.annotations = first.annotations.concat(record.annotations.splice(0));
  assignIds(record, lose);
  return record;
}

/**
 * Counts a loss if a document's original header differs from the file's, which is the first
 * document's.
 */
export function loseOtherHeader({ metadata }: Document, header: BiocHeader, lose: CountLoss): void {
  const own = headerOf(metadata);
  if (own !== OWN_HEADER && !isDeepStrictEqual(withoutEmpty(own), withoutEmpty(header))) {
    lose("sources, dates and keys of documents' collections");
  }
}

function usualLinkKey({ mentions }: Document): string {
  const read = mentions.filter(({ link, metadata }) => link && extrasOf(metadata).id !== undefined);
  const byKey = groupBy(read, ({ metadata }) => extrasOf(metadata).linkKey ?? LINK_KEY);
  return [...byKey].sort(([, a], [, b]) => b.length - a.length).at(0)?.[0] ?? LINK_KEY;
}

/** Converts PubTator relations, with ids R0, R1 and so on as in BC5CDR and BioRED. */
function relationsFromPubTator({ metadata }: Document, lose: CountLoss): BiocRelation[] {
  const relations = (pubtatorExtrasOf(metadata).relations ?? []).map(relationToBioc);
  relations.filter((relation) => !relation).forEach(() => lose(RELATIONS));
  return relations
    .filter((relation) => relation !== undefined)
    .map((relation, index) => ({ id: `R${index}`, ...relation }));
}

function countLosses(document: Document, lose: CountLoss): void {
  loseMissingText(document, lose);
  loseOtherMetadata(document, 'bioc', lose, ['pubtator.relations', ATTRIBUTES]);
  for (const { status, link, meanings } of document.mentions) {
    const ids = linkedIds({ link });
    if (status === 'REJECTED') {
      lose('rejected mentions');
    } else if (meanings.some(({ id }) => !ids.includes(id))) {
      lose('lists of candidates');
    }
  }
}

/**
 * Returns at least one passage: the sections, plus any text between them that a reader could not
 * restore from the offsets.
 */
function passagesOf(document: Document, mentions: Mention[], lose: CountLoss): Section[] {
  const { text = '' } = document;
  const starts = new Set(mentions.map(({ spans }) => spans[0].start));
  const parts: Section[] = [];
  let end = 0;
  for (const section of document.sections) {
    if (section.start < end || section.end > text.length) {
      lose('sections that overlap or have no text');
      continue;
    }
    const gap = text.slice(end, section.start);
    const holdsMention = Array.from(gap).some((_, index) => starts.has(end + index));
    if (holdsMention || gap !== passageGap(gap.length)) {
      parts.push({ start: end, end: section.start, name: BETWEEN_SECTIONS });
    }
    parts.push(section);
    end = section.end;
  }
  if (parts.length === 0 || end < text.length) {
    const name = parts.length === 0 ? WHOLE_TEXT : BETWEEN_SECTIONS;
    parts.push({ start: end, end: text.length, name });
  }
  return parts;
}

/** The last part that starts at or before the offset, or else the first. */
function partAt<Part extends Span>(parts: Part[], offset: number): Part {
  return parts[Math.max(stretchAt(parts, offset), 0)];
}

/** Writes either the passage's text or its sentences, because the DTD does not allow both. */
function writePassage(
  part: Section,
  sentences: Sentence[],
  mentions: Mention[],
  writing: Writing,
): BiocPassage {
  const isSplit = canSplit(part, sentences, mentions, writing.text);
  const level = writeLevel(part.metadata, isSplit ? [] : mentions, writing);
  const infons = { ...(part.name !== UNTYPED_PASSAGE && { type: part.name }), ...level.infons };
  const passage = {
    ...level,
    infons: withKeyOrder(infons, extrasOf(part.metadata).keys),
    ...writePlace(part, writing),
  };
  if (!isSplit) {
    sentences.forEach(() => writing.lose('sentences'));
    return { ...passage, sentences: [] };
  }
  const mentionsIn = groupBy(mentions, ({ spans }) => partAt(sentences, spans[0].start));
  const written = sentences.map((sentence) => ({
    ...writeLevel(sentence.metadata, mentionsIn.get(sentence) ?? [], writing),
    ...writePlace(sentence, writing),
  }));
  written[0].annotations = written[0].annotations.concat(passage.annotations);
  return { ...passage, text: undefined, annotations: [], sentences: written };
}

/**
 * Whether the sentences reproduce the passage's text, and each mention lies within one sentence.
 */
function canSplit(part: Span, sentences: Sentence[], mentions: Mention[], text = ''): boolean {
  const followsSpaces = ({ start, end }: Span, index: number) => {
    const before = sentences[index - 1]?.end ?? part.start;
    return before <= start && start < end && /^ *$/.test(text.slice(before, start));
  };
  return (
    sentences.at(-1)?.end === part.end &&
    sentences.every(followsSpaces) &&
    mentions.every(({ spans }) => contains(partAt(sentences, spans[0].start), extent(spans)))
  );
}

function writePlace(span: Span, { text, offsets }: Writing) {
  return { offset: offsets.toFile(span).start, text: text?.slice(span.start, span.end) };
}

function writeLevel(metadata: Metadata | undefined, mentions: Mention[], writing: Writing) {
  const { infons = {}, relations = [], unplaced = [] } = extrasOf(metadata);
  const annotations: BiocAnnotation[] = [
    ...mentions.map((mention) => writeMention(mention, writing)),
    ...unplaced.map((annotation) => ({ ...annotation, locations: [] })),
  ];
  return { infons, annotations, relations } satisfies BiocLevel;
}

function writeMention(mention: Mention, { text, offsets, linkKey, lose }: Writing): BiocAnnotation {
  const extras = extrasOf(mention.metadata);
  const covered = text === undefined ? undefined : quote(text, mention.spans);
  return {
    id: extras.id,
    infons: writeInfons(mention, linkKey, lose),
    locations: mention.spans.map((span) => offsets.toFile(span)),
    text: covered === undefined ? (mention.quoted ?? extras.words) : quoteToWrite(covered, extras),
  };
}

/** Gives ids to new annotations, and removes references to deleted ones from relations. */
function assignIds(record: BiocDocument, lose: CountLoss): void {
  const levels = levelsOf(record);
  const items = levels.flatMap(({ annotations, relations }) => [...annotations, ...relations]);
  const ids = new Set(items.map(({ id }) => id));
  for (const level of levels) {
    level.relations = level.relations.map((relation) => {
      const nodes = relation.nodes.filter(({ refid }) => ids.has(refid));
      if (nodes.length < relation.nodes.length) {
        lose("relations' references to missing annotations");
      }
      return { ...relation, nodes };
    });
  }
  // Continue after the highest id, so that the id of a deleted annotation is not reused.
  let number = [...ids].reduce(
    (last, id = '') => (/^\d{1,9}$/.test(id) ? Math.max(last, +id) : last),
    0,
  );
  for (const annotation of levels.flatMap(({ annotations }) => annotations)) {
    annotation.id ??= String(++number);
  }
}
