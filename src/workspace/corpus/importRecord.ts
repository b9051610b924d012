// What an import stores in each sidecar, so that an export can reproduce the original corpus.
import { basename } from 'node:path';
import * as v from 'valibot';
import type { Document } from '../../model/document';
import { linkedIds } from '../../model/mention';
import { groupBy } from '../../util/collections';
import { Offsets } from '../../text/offsets';
import type { Span } from '../../text/span';
import { compareText } from '../../util/strings';
import { isFromSidecar } from './corpusFiles';

const NAMESPACE = 'referent-import';

/** Users' sidecars depend on these keys. */
const recordSchema = v.object({
  /** The name of the file that the document came from. */
  file: v.string(),
  /** The document's position in that import, from 1. */
  position: v.number(),
  /** The linked ids, as the corpus wrote them. */
  ids: v.optional(v.array(v.string()), []),
  /** The text's one kind of line break, or else each break in order. Absent if all were LF. */
  lineBreaks: v.optional(v.array(v.picklist(['\n', '\r\n', '\r']))),
});

export function importRecordOf({ metadata }: Document) {
  const { success, output } = v.safeParse(recordSchema, metadata?.[NAMESPACE]);
  return success ? output : undefined;
}

export function idsOf({ mentions }: Document): string[] {
  return [...new Set(mentions.flatMap(linkedIds))];
}

/** Adds the import record. A document from a text file keeps the record that it has, if any. */
export function withImportRecord(document: Document, position: number): Document {
  const { source, text = '', metadata } = document;
  if (!source || isFromSidecar(document)) {
    return document;
  }
  const breaks = text.includes('\r') ? (text.match(/\r\n?|\n/g) ?? []) : undefined;
  const ids = idsOf(document);
  const record = {
    file: basename(source.annotationPath ?? '-'),
    position,
    ids: ids.length > 0 ? ids : undefined,
    lineBreaks: new Set(breaks).size === 1 ? breaks?.slice(0, 1) : breaks,
  };
  return { ...document, metadata: { ...metadata, [NAMESPACE]: record } };
}

export function withoutImportRecord(document: Document): Document {
  if (document.metadata?.[NAMESPACE] === undefined) {
    return document;
  }
  const { [NAMESPACE]: _record, ...others } = document.metadata;
  return { ...document, metadata: Object.keys(others).length > 0 ? others : undefined };
}

/** The documents of each imported file in its order, and last those that were not imported. */
export function byImportedFile(documents: Document[]): Document[][] {
  const placed = documents.map((document) => {
    const { file, position = Infinity } = importRecordOf(document) ?? {};
    return { document, file, position };
  });
  const compare = (a: (typeof placed)[number], b: typeof a) =>
    a.position - b.position || compareText(a.file ?? '', b.file ?? '');
  const groups = groupBy(placed.sort(compare), ({ file }) => file);
  return Array.from(groups.values(), (group) => group.map(({ document }) => document));
}

/** Restores the imported corpus's line breaks, since text files are always read with LF. */
export function withImportedLineBreaks(document: Document): Document {
  const { text: read, sections, sentences, mentions } = document;
  const breaks = importRecordOf(document)?.lineBreaks;
  if (read === undefined || !breaks?.length) {
    return document;
  }
  const lines = read.split('\n');
  const hasOneEach = breaks.length === lines.length - 1;
  const breakAfter = (index: number) => (hasOneEach ? breaks[index] : breaks[0]);
  const text = lines.map((line, at) => (at === 0 ? line : breakAfter(at - 1) + line)).join('');
  const [from, to] = [read, text].map((each) => new Offsets(each, 'portable'));
  if (from.length !== to.length) {
    // An edit has put a CR next to an LF, and the two would count as one.
    return document;
  }
  const move = <Part extends Span>(part: Part) => ({ ...part, ...to.fromFile(from.toFile(part)) });
  return {
    ...document,
    text,
    sections: sections.map(move),
    sentences: sentences?.map(move),
    mentions: mentions.map((mention) => ({ ...mention, spans: mention.spans.map(move) })),
  };
}
