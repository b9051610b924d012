// PubTator data that the document model has no field for, preserved in metadata for writing back.
import * as v from 'valibot';
import type { Metadata } from '../../model/mention';
import { asWrittenEntries } from '../asWritten';

/**
 * Written after an empty id. Other loaders strip a final tab, and read five cells as a relation.
 */
export const UNLINKED = 'unlinked';

const extrasSchema = v.object({
  ...asWrittenEntries,
  /** The id cell as written, if it cannot be rebuilt from the link or if more cells follow it. */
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

/** Returns undefined if there are no extras. */
export function asMetadata(extras: Extras): Metadata | undefined {
  const entries = Object.entries<unknown>(extras).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? { pubtator: Object.fromEntries(entries) } : undefined;
}
