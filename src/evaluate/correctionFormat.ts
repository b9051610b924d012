// The lines of a corrections file.
import * as v from 'valibot';
import { mentionJsonEntries } from '../formats/mentionJson';
import { nonEmptyString } from '../io/json';

const { spans, ids, nil } = mentionJsonEntries;
const words = { spans, text: v.optional(v.string()), class: v.optional(v.string()) };
const addedMention = v.strictObject({
  ...words,
  ids,
  /** False for a mention without any link. With neither this nor `ids`, it is NIL. */
  nil: v.optional(v.union([nil.wrapped, v.literal(false)])),
  attributes: v.optional(v.record(v.string(), v.nullable(v.string()))),
});
const remarks = { author: v.nullish(v.string()), note: v.nullish(v.string()) };

/** Unknown keys are allowed, unless one holds a mention: that is a misspelt "add" or "remove". */
const hasNoStrayMention = (line: object) =>
  Object.entries(line).every(
    ([key, value]) => key === 'add' || key === 'remove' || !v.is(v.object({ spans }), value),
  );

/** One line of a corrections file. Offsets count code points. Users' files depend on these keys. */
export const correctionSchema = v.variant('action', [
  v.pipe(
    v.looseObject({
      action: v.literal('edit'),
      document: v.string(),
      remove: v.optional(v.strictObject(words)),
      add: v.optional(addedMention),
      ...remarks,
    }),
    v.check(
      (line) => hasNoStrayMention(line),
      'has a mention under a key other than "add" and "remove"',
    ),
  ),
  v.looseObject({
    action: v.literal('sameIds'),
    ids: v.pipe(v.array(nonEmptyString), v.minLength(2, 'needs two ids')),
    ...remarks,
  }),
]);

export type Correction = v.InferOutput<typeof correctionSchema>;
export type Edit = Extract<Correction, { action: 'edit' }>;

/** The lowest version that holds a line. Version 2 added attributes, and mentions without a link. */
export function versionOfCorrection(line: unknown): number {
  const { add } = v.is(v.object({ add: addedMention }), line) ? line : {};
  return add?.nil === false || add?.attributes ? 2 : 1;
}
