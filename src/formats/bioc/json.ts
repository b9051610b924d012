import type { JSONPath } from 'jsonc-parser';
import * as v from 'valibot';
import type { Document } from '../../model/document';
import type { Input } from '../../io/input';
import { checkShape, verbatimObject } from '../../io/json';
import { withLineEnds } from '../asWritten';
import { isObject, nameOrNumber, omit } from '../common/fields';
import { startsWithRecord } from '../common/jsonHead';
import type { WritableFormat } from '../format';
import { readJsonRecords, type JsonRecord } from '../jsonRecords';
import { jsonWriter, styleOf, type JsonStyle } from './jsonWriter';
import { BiocReader } from './reader';
import {
  extrasOf,
  headerOf,
  OWN_HEADER,
  parseLocations,
  parseOffset,
  textOf,
  type BiocAnnotation,
  type BiocDocument,
  type BiocLevel,
  type BiocSentence,
} from './records';

export const biocJson: WritableFormat = {
  name: 'bioc-json',
  title: 'BioC JSON',
  extension: '.json',
  detect,
  read,
  ...jsonWriter(OWN_HEADER),
  styledAfter: ({ metadata }) => {
    const extras = extrasOf(metadata);
    const writer = jsonWriter(headerOf(metadata), extras.jsonStyle);
    return withLineEnds({ ...biocJson, ...writer }, extras);
  },
};

function detect(head: string): boolean {
  const has = (key: string) => new RegExp(`"${key}"\\s*:`).test(head);
  const hasList = (key: string) => new RegExp(`"${key}"\\s*:\\s*\\[`).test(head);
  return (
    startsWithRecord(head) &&
    (hasList('PubTator3') ||
      (hasList('passages') && (has('infons') || has('offset') || hasList('documents'))) ||
      (hasList('documents') && (has('infons') || ['source', 'date', 'key'].every(has))))
  );
}

// Tools leave out empty lists, write null for them, and mix up numbers and strings.
const infons = v.nullish(
  v.pipe(v.unknown(), v.transform(fromListOfInfons), verbatimObject),
  () => ({}),
);
const withoutNulls = (list: unknown) =>
  Array.isArray(list) ? (list as unknown[]).filter((item) => item !== null) : list;
const optionalList = <Item extends v.GenericSchema>(item: Item) =>
  v.nullish(v.pipe(v.unknown(), v.transform(withoutNulls), v.array(item)), () => []);

/** PHP writes an empty object as an empty list, and converters from XML give a list of pairs. */
function fromListOfInfons(value: unknown): unknown {
  const pairs = v.array(v.object({ key: v.string(), value: v.unknown() }));
  return v.is(pairs, value)
    ? Object.fromEntries(value.map((each) => [each.key, each.value]))
    : value;
}

const annotationSchema = v.looseObject({
  id: v.nullish(nameOrNumber),
  infons,
  locations: optionalList(v.object({ offset: nameOrNumber, length: nameOrNumber })),
  text: v.nullish(nameOrNumber),
});

const relationSchema = v.looseObject({
  id: v.nullish(nameOrNumber),
  infons,
  nodes: optionalList(
    v.object({ refid: v.nullish(nameOrNumber, ''), role: v.nullish(nameOrNumber, '') }),
  ),
});

/**
 * Annotations and relations are validated one by one, so that a bad one does not lose the others.
 */
const levelEntries = {
  infons,
  annotations: optionalList(v.unknown()),
  relations: optionalList(v.unknown()),
};
const pieceEntries = {
  ...levelEntries,
  offset: v.nullish(nameOrNumber),
  text: v.nullish(nameOrNumber),
};
const sentenceSchema = v.looseObject(pieceEntries);
const passageSchema = v.looseObject({ ...pieceEntries, sentences: optionalList(sentenceSchema) });
const documentSchema = v.looseObject({
  ...levelEntries,
  id: v.nullish(nameOrNumber),
  passages: v.array(passageSchema),
});

/** Keys that the Python BioC library adds: each object's type, and the collection's version. */
const MARKERS = ['bioctype', 'version'];

/**
 * Reads collections, PubTator 3 wrappers or bare documents: single, in an array or as JSON Lines.
 */
async function* read(input: Input): AsyncGenerator<Document> {
  const reader = new BiocReader(input);
  let jsonStyle: JsonStyle | undefined;
  for await (const record of readJsonRecords(input)) {
    const outer = isObject(record.value) ? record.value : {};
    const key = ['documents', 'PubTator3'].find((each) => Array.isArray(outer[each]));
    const header = key === undefined ? {} : omit(outer, key);
    const values = key === undefined ? [record.value] : (outer[key] as unknown[]);
    jsonStyle ??= key === 'documents' ? styleOf(outer, input.head) : undefined;
    for (const [index, value] of values.entries()) {
      const path = key === undefined ? [] : [key, index];
      const parsed = readDocument(value, new Cursor(input, record, path));
      const document = parsed && reader.read(parsed, header, { jsonStyle });
      yield* document ? [document] : [];
    }
  }
}

/** A position within a JSON record, for error messages. */
class Cursor {
  constructor(
    readonly input: Input,
    private readonly record: JsonRecord,
    private readonly path: JSONPath,
  ) {}

  get line(): number {
    return this.record.lineAt(...this.path);
  }

  at(key: string, index: number): Cursor {
    return new Cursor(this.input, this.record, [...this.path, key, index]);
  }

  /** Validates a value. If it is invalid, reports it as skipped and returns undefined. */
  check<Schema extends v.GenericSchema>(schema: Schema, value: unknown, what: string) {
    const checked = checkShape(schema, value);
    if (checked.fault !== undefined) {
      this.input.skip(this.line, `not a BioC ${what}: ${checked.fault}`);
      return undefined;
    }
    return checked.value;
  }

  reportUnknown(value: Record<string, unknown>, { entries }: { entries: object }): void {
    for (const key of Object.keys(omit(value, ...Object.keys(entries), ...MARKERS))) {
      this.input.warnOnce(this.line, `BioC has no key "${key}" here; it is left out`);
    }
  }
}

function readDocument(value: unknown, cursor: Cursor): BiocDocument | undefined {
  const document = cursor.check(documentSchema, value, 'document');
  if (!document) {
    return undefined;
  }
  const passages = document.passages.map((passage, index) => {
    const within = cursor.at('passages', index);
    within.reportUnknown(passage, passageSchema);
    const sentences = passage.sentences.map((sentence, number) => {
      within.at('sentences', number).reportUnknown(sentence, sentenceSchema);
      return readPiece(sentence, within.at('sentences', number));
    });
    return { ...readPiece(passage, within), sentences };
  });
  const fields = omit(document, ...Object.keys(documentSchema.entries), ...MARKERS);
  const id = document.id ?? textOf(document.pmid);
  return { id, ...readLevel(document, cursor), passages, fields };
}

type Piece = v.InferOutput<typeof sentenceSchema>;

function readPiece(piece: Piece, cursor: Cursor): BiocSentence {
  const offset = parseOffset(piece.offset ?? undefined);
  return { offset, text: piece.text ?? undefined, ...readLevel(piece, cursor) };
}

function readLevel(level: Pick<Piece, keyof typeof levelEntries>, cursor: Cursor): BiocLevel {
  const annotations = level.annotations.flatMap((value, index) => {
    return readAnnotation(value, cursor.at('annotations', index)) ?? [];
  });
  const relations = level.relations.flatMap((value, index) => {
    const within = cursor.at('relations', index);
    const relation = within.check(relationSchema, value, 'relation');
    if (!relation) {
      return [];
    }
    within.reportUnknown(relation, relationSchema);
    const { id, infons, nodes } = relation;
    return { ...(id && { id }), infons, nodes };
  });
  return { infons: level.infons, annotations, relations, line: cursor.line };
}

function readAnnotation(value: unknown, cursor: Cursor): BiocAnnotation | undefined {
  const annotation = cursor.check(annotationSchema, value, 'annotation');
  if (!annotation) {
    return undefined;
  }
  cursor.reportUnknown(annotation, annotationSchema);
  const locations = parseLocations(annotation.locations);
  if (typeof locations === 'string') {
    cursor.input.skip(cursor.line, locations);
    return undefined;
  }
  const { id, infons, text } = annotation;
  return { id: id ?? undefined, infons, locations, text: text ?? undefined, line: cursor.line };
}
