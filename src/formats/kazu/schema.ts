// Schemas for KAZU's JSON. Like KAZU, they omit a key that has its default value.
import * as v from 'valibot';
import { verbatimObject } from '../../io/json';
import { mentionMetadata, metadataWith } from '../common/additions';
import { nameOrNumber, numeric, offset } from '../common/fields';

export const KAZU = 'kazu';

/** KAZU's name for the only section of an undivided document. */
export const NO_NAME = 'na';

/** Separates two sections in the joined text. */
export const SEPARATOR = '\n';

/** A placeholder where KAZU requires the name of a step, a parser or a strategy. */
export const OUR_NAME = 'Referent';

function omittable<Schema extends v.GenericSchema>(schema: Schema) {
  const isDefault = (value: unknown) =>
    value === null || (typeof value === 'object' && Object.keys(value).length === 0);
  return v.optional(
    v.pipe(
      v.nullable(schema),
      v.transform((value) =>
        isDefault(value) ? undefined : (value as NonNullable<v.InferOutput<Schema>>),
      ),
    ),
  );
}

const LEVELS = ['HIGHLY_LIKELY', 'PROBABLE', 'POSSIBLE'] as const;
const span = v.object({ start: offset, end: offset });

/**
 * KAZU requires these names. They get a default, so that a script which omits one loses no mention.
 */
const name = v.nullish(v.string(), OUR_NAME);

const mapping = v.object({
  default_label: name,
  source: name,
  parser_name: name,
  idx: nameOrNumber,
  string_match_strategy: name,
  string_match_confidence: v.nullish(v.picklist(LEVELS), 'POSSIBLE'),
  disambiguation_confidence: omittable(v.picklist([...LEVELS, 'AMBIGUOUS'])),
  disambiguation_strategy: omittable(v.string()),
  xref_source_parser_name: omittable(v.string()),
  metadata: omittable(verbatimObject),
});

const candidate = v.tuple([
  v.object({
    raw_synonyms: v.nullish(v.array(v.string()), []),
    synonym_norm: v.nullish(v.string(), ''),
    parser_name: name,
    is_symbolic: v.nullish(v.boolean(), false),
    associated_id_sets: v.array(
      v.object({ ids_and_source: omittable(v.array(v.tuple([v.string(), v.string()]))) }),
    ),
    aggregated_by: v.nullish(v.string(), 'NO_STRATEGY'),
    mapping_types: omittable(v.array(v.string())),
  }),
  v.object({
    search_score: omittable(numeric),
    embed_score: omittable(numeric),
    bool_score: omittable(v.union([v.boolean(), v.number()])),
    exact_match: omittable(v.boolean()),
  }),
]);

const entityEntries = {
  match: v.string(),
  entity_class: v.string(),
  namespace: name,
  mention_confidence: omittable(v.picklist([...LEVELS, 'IGNORE'])),
  mappings: omittable(v.array(mapping)),
  match_norm: omittable(v.string()),
  linking_candidates: omittable(v.array(candidate)),
};

export const entitySchema = v.object({
  ...entityEntries,
  spans: v.pipe(v.array(span), v.nonEmpty('must not be empty')),
  start: v.nullish(offset),
  end: v.nullish(offset),
  metadata: mentionMetadata,
});

const sectionSchema = v.object({
  text: v.string(),
  name: v.nullish(v.string(), NO_NAME),
  /** The white space around the section, if it is not the usual single separator. */
  metadata: metadataWith({ before: v.optional(v.string()), after: v.optional(v.string()) }),
  entities: v.nullish(v.array(v.unknown()), []),
  sentence_spans: v.nullish(v.array(v.unknown()), []),
});

export const sentenceSchema = v.pipe(
  span,
  v.check(({ start, end }) => start <= end, 'must not end before it starts'),
);

export const documentSchema = v.object({
  idx: omittable(nameOrNumber),
  sections: v.nullish(v.array(sectionSchema), []),
  metadata: metadataWith({}),
});

/** The preserved data of a document or a section. */
export const keptSchema = v.object({ metadata: v.optional(verbatimObject) });

/** The preserved data of an entity: everything except its offsets. */
export const keptEntitySchema = v.object({
  ...entityEntries,
  metadata: v.optional(verbatimObject),
  /** The text under the spans, if `match` differs from it. */
  words: v.optional(v.string()),
  /** The text-order rank of each span as the file listed them, if they were not sorted. */
  spanOrder: v.optional(v.array(offset)),
});

export type Mapping = v.InferOutput<typeof mapping>;
export type Candidate = v.InferOutput<typeof candidate>;
export type Entity = v.InferOutput<typeof entitySchema>;
export type Section = v.InferOutput<typeof sectionSchema>;
export type KeptEntity = v.InferOutput<typeof keptEntitySchema>;
