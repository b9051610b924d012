// brat data that the document model has no field for, preserved in metadata for writing back.
import * as v from 'valibot';
import type { Metadata } from '../../model/mention';
import { asWrittenEntries } from '../asWritten';
import { isEmpty, withoutEmpty } from '../common/fields';

/** The type of the notes that brat's own dialog edits. */
export const NOTE_TYPE = 'AnnotatorNotes';

/** The attribute that holds a person's decision. */
export const STATUS_TYPE = 'Referent_status';
/** The status of a decision that needs no link. A plain REVIEWED without one has lost its link in brat. */
export const REVIEWED_CLASS = 'REVIEWED_CLASS';

/** The type written for a mention without a class, because every brat span needs a type. */
export const NO_CLASS = 'No_class';

const referenceSchema = v.object({
  type: v.pipe(v.string(), v.regex(/^\S+$/)),
  value: v.string(),
  name: v.string(),
});

/** A brat normalisation, which links a span to a database entry. */
export type Reference = v.InferOutput<typeof referenceSchema>;

const linkPlaceSchema = v.object({
  kind: v.picklist(['span', 'note', 'attribute']),
  type: v.pipe(v.string(), v.regex(/^\S*$/)),
});

/**
 * Where a file without normalisations keeps its links: in span types, or in notes or attributes of
 * one type.
 */
export type LinkPlace = v.InferOutput<typeof linkPlaceSchema>;

const extrasSchema = v.object({
  ...asWrittenEntries,
  /** A mention's id. */
  id: v.optional(v.pipe(v.string(), v.regex(/^T[A-Za-z]*\d\S*$/))),
  /** A mention's normalisations, if they cannot be rebuilt from its link. */
  references: v.optional(v.array(referenceSchema)),
  /** A mention's link as written in the document's `linkPlace`. */
  code: v.optional(v.string()),
  /** A mention's attribute lines, if they cannot be rebuilt from its attributes. */
  attributeLines: v.optional(v.array(v.string())),
  linkPlace: v.optional(linkPlaceSchema),
  /** A document's relations, events, equivalences, further notes and attributes of relations. */
  lines: v.optional(v.array(v.string())),
  /**
   * The ids of the document's lines, in file order. A line about a mention also lists its target
   * and type.
   */
  order: v.optional(v.array(v.string())),
});

type Extras = v.InferOutput<typeof extrasSchema>;

export function extrasOf(metadata: Metadata | undefined): Extras {
  const extras = metadata?.brat;
  return extras !== undefined && v.is(extrasSchema, extras) ? extras : {};
}

export function asMetadata(extras: Extras): Metadata | undefined {
  const brat = withoutEmpty(extras);
  return isEmpty(brat) ? undefined : { brat };
}
