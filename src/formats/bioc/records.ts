// BioC's structure, which its XML and JSON forms share. Offsets are as the file counts them.
import * as v from 'valibot';
import type { Metadata } from '../../model/mention';
import { verbatimObject } from '../../io/json';
import type { Span } from '../../text/span';
import { asWrittenEntries } from '../asWritten';
import { parseOffsets } from '../columns';
import { isEmpty, withoutEmpty } from '../common/fields';

/** Strings by the specification, but PubTator 3's JSON has values of any kind. */
export type Infons = Record<string, unknown>;

export interface BiocAnnotation {
  id?: string;
  infons: Infons;
  locations: Span[];
  text?: string;
  line?: number;
}

const relationSchema = v.object({
  id: v.optional(v.string()),
  infons: verbatimObject,
  nodes: v.array(v.object({ refid: v.string(), role: v.string() })),
});

export type BiocRelation = v.InferOutput<typeof relationSchema>;

/** What documents, passages and sentences all have. */
export interface BiocLevel {
  infons: Infons;
  annotations: BiocAnnotation[];
  relations: BiocRelation[];
  line?: number;
}

export interface BiocSentence extends BiocLevel {
  offset?: number;
  text?: string;
}

export interface BiocPassage extends BiocSentence {
  sentences: BiocSentence[];
}

export interface BiocDocument extends BiocLevel {
  id: string;
  passages: BiocPassage[];
  /** JSON keys beyond the specification, such as PubTator 3's `journal`. */
  fields?: Record<string, unknown>;
}

/** A collection's `source`, `date`, `key` and `infons`. */
export type BiocHeader = Record<string, unknown>;

/** The header of the files that we write. */
export const OWN_HEADER = { source: 'Referent', date: '', key: '' };

/** The header of the collection that a document was read from, with every key that BioC demands. */
export function headerOf(metadata: Metadata | undefined): BiocHeader {
  const { collection } = extrasOf(metadata);
  return collection ? { source: '', date: '', key: '', ...collection } : OWN_HEADER;
}

/** The types of the passages that we write for a text's own sake. They are not sections. */
export const WHOLE_TEXT = 'whole_text';
export const BETWEEN_SECTIONS = 'between_sections';

/** The name of a section whose passage has no type. */
export const UNTYPED_PASSAGE = 'passage';

/** What a file holds beyond our model, kept as metadata so that it can be written back. */
const extrasSchema = v.object({
  ...asWrittenEntries,
  /** An annotation's id. */
  id: v.optional(v.string()),
  /** The infons that no field of ours gives back. */
  infons: v.optional(verbatimObject),
  /** The infons that hold a mention's link and class, where they are not the usual ones. */
  linkKey: v.optional(v.string()),
  classKey: v.optional(v.string()),
  /** The keys of all infons in the file's order, unless that is just the class and then the link. */
  keys: v.optional(v.array(v.string())),
  /** The link as written, where we would spell it otherwise. */
  linkCell: v.optional(v.unknown()),
  /** The author that the file names. */
  annotator: v.optional(v.string()),
  /** The link that the kept infons describe further, if they do. */
  describedLink: v.optional(v.string()),
  /** A mention's words in a document without text, as version 0.1.0 stored them. */
  words: v.optional(v.string()),
  relations: v.optional(v.array(relationSchema)),
  /** Annotations without a place in the text, such as index terms. */
  unplaced: v.optional(
    v.array(
      v.object({
        id: v.optional(v.string()),
        infons: verbatimObject,
        text: v.optional(v.string()),
      }),
    ),
  ),
  fields: v.optional(verbatimObject),
  collection: v.optional(verbatimObject),
  /** How the file was laid out, which each of the two forms checks for itself. */
  xmlStyle: v.optional(verbatimObject),
  jsonStyle: v.optional(verbatimObject),
});

export type Extras = v.InferOutput<typeof extrasSchema>;

export function extrasOf(metadata: Metadata | undefined): Extras {
  const extras = metadata?.bioc;
  return extras !== undefined && v.is(extrasSchema, extras) ? extras : {};
}

/** To be spread into a mention, sentence, section or document. Empty extras leave no trace. */
export function asMetadata(extras: Extras): { metadata?: Metadata } {
  const bioc = withoutEmpty(extras);
  return isEmpty(bioc) ? {} : { metadata: { bioc } };
}

export function levelsOf(document: BiocDocument): BiocLevel[] {
  return [...document.passages.flatMap((passage) => [passage, ...passage.sentences]), document];
}

/** The spans of an annotation's locations, or why there are none. */
export function parseLocations(locations: { offset?: string; length?: string }[]): Span[] | string {
  const spans: Span[] = [];
  for (const { offset, length } of locations) {
    const numbers = parseOffsets(offset?.trim(), length?.trim());
    if (typeof numbers === 'string') {
      return `a location needs an offset and a length: ${numbers}`;
    }
    spans.push({ start: numbers.start, end: numbers.start + numbers.end });
  }
  return spans;
}

/** The offset of a passage or sentence. Some tools write -1 or nothing for "unknown". */
export function parseOffset(offset = ''): number | undefined {
  return /^\d{1,15}$/.test(offset.trim()) ? Number(offset) : undefined;
}

/** An infon's value. A list, as JSON may have, reads as a composite. */
export function textOf(value: unknown): string {
  if (Array.isArray(value)) {
    return value.map(textOf).join('|');
  }
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}
