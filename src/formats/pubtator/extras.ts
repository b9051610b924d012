// What a file holds beyond our model, kept as metadata so that it can be written back.
import * as v from 'valibot';
import type { Metadata } from '../../model/mention';
import { asWrittenEntries } from '../asWritten';

/** Follows an empty id. Loaders strip a final tab, and take a line of five cells for a relation. */
export const UNLINKED = 'unlinked';

const extrasSchema = v.object({
  ...asWrittenEntries,
  /** The id cell, where the link alone does not give it back or further cells describe it. */
  id: v.optional(v.string()),
  /** The number of cells of a line that ends before its id. */
  width: v.optional(v.number()),
  /** A mention's cells after the sixth. */
  cells: v.optional(v.array(v.string())),
  /** A document's relation lines, without the document id. */
  relations: v.optional(v.array(v.array(v.string()))),
  /** The kind of a document's text line, if it has only one. */
  onlyLine: v.optional(v.picklist(['t', 'a'])),
  /** The file has its blank line before each document, and not after it. */
  blankLineFirst: v.optional(v.boolean()),
});

export type Extras = v.InferOutput<typeof extrasSchema>;

export function extrasOf(metadata: Metadata | undefined): Extras {
  const extras = metadata?.pubtator;
  return extras !== undefined && v.is(extrasSchema, extras) ? extras : {};
}

/** Empty extras leave no trace. */
export function asMetadata(extras: Extras): Metadata | undefined {
  const entries = Object.entries<unknown>(extras).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? { pubtator: Object.fromEntries(entries) } : undefined;
}
