// What a file holds beyond our model, kept as metadata so that it can be written back.
import * as v from 'valibot';
import type { Metadata } from '../../model/mention';

/** The type of the notes that brat's own dialog edits. */
export const NOTE_TYPE = 'AnnotatorNotes';

/** The attribute that holds a person's decision. */
export const STATUS_TYPE = 'Referent_status';

/** Stands for no class, since every span needs one. */
export const NO_CLASS = 'No_class';

const referenceSchema = v.object({
  type: v.pipe(v.string(), v.regex(/^\S+$/)),
  value: v.string(),
  name: v.string(),
});

/** A normalisation. */
export type Reference = v.InferOutput<typeof referenceSchema>;

const extrasSchema = v.object({
  /** A mention's id, if other lines refer to it or its place in the file does not give it. */
  id: v.optional(v.pipe(v.string(), v.regex(/^T[A-Za-z]*\d\S*$/))),
  /** A mention's normalisations, where the link alone does not give them back. */
  references: v.optional(v.array(referenceSchema)),
  /** A document's attributes, relations, events, equivalences and further notes. */
  lines: v.optional(v.array(v.string())),
});

type Extras = v.InferOutput<typeof extrasSchema>;

export function extrasOf(metadata: Metadata | undefined): Extras {
  return v.is(extrasSchema, metadata?.brat) ? metadata.brat : {};
}
