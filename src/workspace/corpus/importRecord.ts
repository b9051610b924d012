// What an import notes in each sidecar, so that an export can give the corpus back as it came.
import { basename } from 'node:path';
import * as v from 'valibot';
import { SIDECAR_SUFFIX } from '../../formats/sidecar';
import type { Document } from '../../model/document';
import { linkedIds } from '../../model/mention';
import { groupBy } from '../../util/collections';
import { Offsets } from '../../text/offsets';
import type { Span } from '../../text/span';
import { compareText } from '../../util/strings';

const NAMESPACE = 'referent-import';

/** Users' sidecars depend on these keys. */
const recordSchema = v.object({
  /** The name of the file that the document came from. */
  file: v.string(),
  /** Its place among the documents of that import, from 1. */
  position: v.number(),
  /** Its links' ids, as the corpus wrote them. */
  ids: v.optional(v.array(v.string()), []),
  /** Unless all were LF: the text's one kind of line break, or else each in turn. */
  lineBreaks: v.optional(v.array(v.picklist(['\n', '\r\n', '\r']))),
});

export function importRecordOf({ metadata }: Document) {
  const { success, output } = v.safeParse(recordSchema, metadata?.[NAMESPACE]);
  return success ? output : undefined;
}

/** Whether a document was read from a text file of ours, with or without decisions. */
export function isTextDocument({ source }: Document): boolean {
  return source?.annotationPath?.endsWith(SIDECAR_SUFFIX) === true;
}

export function idsOf({ mentions }: Document): string[] {
  return [...new Set(mentions.flatMap(linkedIds))];
}

/** A text file that is copied keeps the record that it has, if any. */
export function withImportRecord(document: Document, position: number): Document {
  const { source, text = '', metadata } = document;
  if (!source || isTextDocument(document)) {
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

/** A text file is read with LF, whatever the checkout has. The corpus may have had other breaks. */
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
