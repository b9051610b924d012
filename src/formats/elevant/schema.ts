// Schemas for ELEVANT's JSON, and for the parts of it that are preserved as metadata.
import * as v from 'valibot';
import type { Document } from '../../model/document';
import { linkedIds, type Mention } from '../../model/mention';
import { digestOf } from '../../util/digest';
import { nonEmptyString, verbatimObject } from '../../io/json';
import { offset } from '../common/fields';

export const NIL = '<NIL>';
export const UNKNOWN = /^(<NIL>|<NO_MAPPING>|Unknown\d*|QUANTITY|DATETIME|)$/;
export const NO_CLASS = 'OTHER';

const range = v.tuple([offset, offset]);
const spanSchema = v.object({ start: v.number(), end: v.number() });

/** An id that is too long for a number is kept as a string of digits. */
const labelId = v.union([v.number(), v.pipe(v.string(), v.digits('must be a number'))]);

const labelFields = {
  id: v.nullish(labelId),
  name: v.nullish(v.string()),
  /** The label to which this one is an alternative. */
  parent: v.nullish(labelId),
  children: v.nullish(v.array(labelId)),
  optional: v.nullish(v.boolean()),
  coref: v.nullish(v.boolean()),
  desc: v.nullish(v.boolean()),
};
export const labelSchema = v.looseObject({
  span: range,
  entity_id: v.nullable(v.string()),
  type: v.nullish(v.string()),
  ...labelFields,
});
export const predictionSchema = v.looseObject({
  span: range,
  id: v.nullish(v.string()),
  recognized_by: v.nullish(v.string()),
  linked_by: v.nullish(v.string()),
  candidates: v.nullish(v.array(v.nullable(v.string()))),
});
export const articleSchema = v.looseObject({
  id: v.union([v.number(), nonEmptyString]),
  /** Referent's own key, for a document whose id is neither a number nor its title. */
  document_id: v.nullish(v.string()),
  title: v.nullish(v.string()),
  text: v.string(),
  evaluation_span: v.nullish(range),
  hyperlinks: v.nullish(v.array(v.tuple([range, v.string()]))),
  labels: v.nullish(v.array(v.unknown())),
  entity_mentions: v.nullish(v.array(v.unknown())),
});

/** Keys that Referent does not use. They are written back unchanged. */
const others = v.optional(verbatimObject);

const labelExtras = v.object({
  ...labelFields,
  /** How the file wrote a NIL. */
  unknown: v.optional(v.string()),
  /** The entity that `name` is the name of. */
  named: v.optional(v.string()),
  /** A prediction's candidates that are not entities, such as "<NIL>". */
  unknownCandidates: v.optional(v.array(v.string())),
  others,
});
const articleExtras = v.object({
  title: v.nullish(v.string()),
  /** Predictions outside this span are not scored. */
  evaluationSpan: v.optional(spanSchema),
  hyperlinks: v.optional(v.array(v.object({ ...spanSchema.entries, target: v.string() }))),
  others,
});

/** Returns a mention's preserved ELEVANT fields. The name is dropped if the link has changed. */
export function elevantLabelOf(mention: Mention): v.InferOutput<typeof labelExtras> {
  const { elevant: kept } = mention.metadata ?? {};
  if (!kept || !v.is(labelExtras, kept)) {
    return {};
  }
  const isRelinked = kept.named !== undefined && kept.named !== linkedIds(mention)[0];
  return isRelinked ? { ...kept, name: undefined } : kept;
}

export function elevantArticleOf({ metadata }: Document): v.InferOutput<typeof articleExtras> {
  return metadata?.elevant && v.is(articleExtras, metadata.elevant) ? metadata.elevant : {};
}

/**
 * Returns the integer article id that ELEVANT requires. A non-numeric id is hashed, which lets the
 * reader check whether a title is the original document id.
 */
export function articleNumberOf(documentId: string): number | string {
  if (!/^(0|-?[1-9]\d*)$/.test(documentId)) {
    return parseInt(digestOf(documentId, 12), 16);
  }
  return Number.isSafeInteger(Number(documentId)) ? Number(documentId) : documentId;
}
