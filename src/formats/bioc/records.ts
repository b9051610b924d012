// The BioC structure that the XML and JSON formats share. Offsets are in the file's unit.
import * as v from 'valibot';
import type { Metadata } from '../../model/mention';
import { verbatimObject } from '../../io/json';
import type { Span } from '../../text/span';
import { asWrittenEntries } from '../asWritten';
import { parseOffsets } from '../columns';
import { isEmpty, withoutEmpty } from '../common/fields';

/**
 * BioC's key-value pairs. The specification requires strings, but PubTator 3's JSON has any value.
 */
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

/** The fields that documents, passages and sentences have in common. */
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

/** The header of files that Referent creates. */
export const OWN_HEADER = { source: 'Referent', date: '', key: '' };

/** Returns the header of the collection that a document came from, with all required keys. */
export function headerOf(metadata: Metadata | undefined): BiocHeader {
  const { collection } = extrasOf(metadata);
  return collection ? { source: '', date: '', key: '', ...collection } : OWN_HEADER;
}

/**
 * Passage types that the writer uses for text outside any section. They are not read as sections.
 */
export const WHOLE_TEXT = 'whole_text';
export const BETWEEN_SECTIONS = 'between_sections';

/** The name of a section whose passage has no type. */
export const UNTYPED_PASSAGE = 'passage';

/** BioC data that the document model has no field for, preserved in metadata for writing back. */
const extrasSchema = v.object({
  ...asWrittenEntries,
  /** An annotation's id. */
  id: v.optional(v.string()),
  /** The infons that cannot be rebuilt from the mention's fields. */
  infons: v.optional(verbatimObject),
  /** The attributes that JSON gave as numbers or booleans. */
  jsonValues: v.optional(verbatimObject),
  /** The infons that hold a mention's link and class, where they are not the usual ones. */
  linkKey: v.optional(v.string()),
  classKey: v.optional(v.string()),
  /** The keys of all infons in the file's order, unless that is just the class and then the link. */
  keys: v.optional(v.array(v.string())),
  /** The link as written, if the writer would format it differently. */
  linkCell: v.optional(v.unknown()),
  /** The author that the file names. */
  annotator: v.optional(v.string()),
  /** The link that the preserved infons describe. They are dropped if the link changes. */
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
  /** The file's formatting. The XML and JSON writers each validate their own. */
  xmlStyle: v.optional(verbatimObject),
  jsonStyle: v.optional(verbatimObject),
});

export type Extras = v.InferOutput<typeof extrasSchema>;

export function extrasOf(metadata: Metadata | undefined): Extras {
  const extras = metadata?.bioc;
  return extras !== undefined && v.is(extrasSchema, extras) ? extras : {};
}

/**
 * Returns an object to spread into a mention, sentence, section or document. Empty extras add
 * nothing.
 */
export function asMetadata(extras: Extras): { metadata?: Metadata } {
  const bioc = withoutEmpty(extras);
  return isEmpty(bioc) ? {} : { metadata: { bioc } };
}

export function levelsOf(document: BiocDocument): BiocLevel[] {
  return [...document.passages.flatMap((passage) => [passage, ...passage.sentences]), document];
}

/** Returns the spans of an annotation's locations, or an error message. */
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

/** Parses the offset of a passage or sentence. Some tools write -1 or nothing for "unknown". */
export function parseOffset(offset = ''): number | undefined {
  return /^\d{1,15}$/.test(offset.trim()) ? Number(offset) : undefined;
}

/** Returns an infon's value as a string. A JSON array is joined with "|", like a composite link. */
export function textOf(value: unknown): string {
  if (Array.isArray(value)) {
    return value.map(textOf).join('|');
  }
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}
