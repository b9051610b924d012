// Schemas for SemText's JSON. SemText writes every key, so these fill in any that a file omits.
import * as v from 'valibot';
import { verbatimObject } from '../../io/json';
import { mentionMetadata, metadataWith } from '../common/additions';
import { numeric, offset } from '../common/fields';

export const SEMTEXT = 'semtext';

const nothing = () => ({});
const span = { start: v.optional(offset, 0), end: v.optional(offset, 0) };

/** Strings by locale. */
const dict = v.nullish(v.record(v.string(), v.array(v.string())), nothing);

const meaning = v.object({
  id: v.nullish(v.string(), ''),
  kind: v.nullish(v.picklist(['ENTITY', 'CONCEPT', 'UNKNOWN']), 'UNKNOWN'),
  probability: v.nullish(numeric, 0),
  name: dict,
  description: dict,
  metadata: v.nullish(verbatimObject, nothing),
});

const meaningStatus = v.pipe(
  v.string(),
  v.trim(),
  v.toUpperCase(),
  v.picklist(['TO_DISAMBIGUATE', 'SELECTED', 'REVIEWED', 'NOT_SURE']),
);
const choice = {
  selectedMeaning: v.optional(v.nullable(meaning), null),
  meanings: v.nullish(v.array(meaning), () => []),
};

export const termSchema = v.object({
  ...span,
  meaningStatus,
  ...choice,
  metadata: mentionMetadata,
});

export const sentenceSchema = v.pipe(
  v.object({ ...span, terms: v.nullish(v.array(v.unknown()), []), metadata: metadataWith({}) }),
  v.check(({ start, end }) => start <= end, 'must not end before it starts'),
);

export const documentSchema = v.object({
  locale: v.nullish(v.string(), ''),
  text: v.string(),
  sentences: v.nullable(v.array(v.unknown()), []),
  metadata: metadataWith({ id: v.optional(v.string()) }),
});

const metadata = v.optional(verbatimObject);

/** The preserved data of a text. */
export const keptTextSchema = v.object({
  locale: v.optional(v.string()),
  /** The id came from the file's name, and is not written back. */
  hasNoId: v.optional(v.literal(true)),
  metadata,
});

/** The preserved data of a term, whose meanings have kinds, names and descriptions. */
export const keptTermSchema = v.object({ ...choice, metadata });

const plainTerm = v.object({ ...span, meaningStatus, ...choice, metadata: verbatimObject });

/** The preserved data of a sentence. */
export const keptSentenceSchema = v.object({
  /** Zero-length terms, which cannot be mentions. Their offsets count from the sentence's start. */
  emptyTerms: v.optional(v.array(plainTerm)),
  metadata,
});

export type Meaning = v.InferOutput<typeof meaning>;
export type ReadTerm = v.InferOutput<typeof termSchema>;
export type Term = v.InferOutput<typeof plainTerm>;
export type KeptTerm = v.InferOutput<typeof keptTermSchema>;
