import * as v from 'valibot';
import { editDistance } from '../../text/distance';
import { checkShape, nonEmptyString, verbatimObject, type Checked } from '../../io/json';
import { CONFIDENCES, type Confidence } from '../sense';

const ids = v.pipe(v.array(nonEmptyString), v.nonEmpty('must not be empty'));
const remarks = { author: v.optional(v.string()), note: v.optional(v.string()) };
const onText = { text: nonEmptyString, ...remarks };
const handling = {
  caseSensitive: v.optional(v.boolean()),
  confidence: v.optional(v.picklist(CONFIDENCES)),
};

/** One line of a curations file. Users' files depend on these keys. */
const overrideSchema = v.variant('action', [
  /** Adds the text as a label of these concepts. */
  v.strictObject({ action: v.literal('add'), ...onText, ids, ...handling }),
  /** Makes the text a label of only these concepts. */
  v.strictObject({ action: v.literal('replace'), ...onText, ids, ...handling }),
  /** Stops the text from being matched in documents. With `ids`, only for those concepts. */
  v.strictObject({ action: v.literal('linkOnly'), ...onText, ids: v.optional(ids) }),
  /** Removes the label. With `ids`, only from those concepts. */
  v.strictObject({ action: v.literal('drop'), ...onText, ids: v.optional(ids) }),
  v.strictObject({ action: v.literal('set'), ...onText, ids: v.optional(ids), ...handling }),
  /** Defines a concept that is in no knowledge base. */
  v.strictObject({
    action: v.literal('newConcept'),
    id: nonEmptyString,
    name: nonEmptyString,
    class: v.optional(v.string()),
    definition: v.optional(v.string()),
    parents: v.optional(ids),
    ...remarks,
  }),
  /** Removes all labels of these concepts. */
  v.strictObject({ action: v.literal('dropIds'), ids, ...remarks }),
]);

export type Override = v.InferOutput<typeof overrideSchema>;

const REMARKS = Object.keys(remarks);
const KEYS = overrideSchema.options.flatMap(({ entries }) => Object.keys(entries));

/**
 * Validates an override. Null values and unknown keys are ignored, but a misspelling of a known key
 * is an error: with "id" instead of "ids", the override would silently apply to all concepts.
 */
export function checkOverride(data: unknown): Checked<Override> {
  const isOurs = (key: string) =>
    KEYS.some((known) => (REMARKS.includes(known) ? key === known : resembles(key, known)));
  const kept = v.is(verbatimObject, data)
    ? Object.fromEntries(
        Object.entries(data).filter(([key, value]) => value !== null && isOurs(key)),
      )
    : data;
  return checkShape(overrideSchema, kept);
}

function resembles(key: string, known: string): boolean {
  const isIdKey = known === 'ids' && /(^|[_ -])ids?$|[a-z]I[dD]s?$/.test(key);
  return (
    isIdKey || editDistance(key.toLowerCase(), known.toLowerCase()) <= (known.length > 4 ? 2 : 1)
  );
}

/** A synonym as a KAZU resource lists it. */
export interface Synonym {
  text: string;
  caseSensitive: boolean;
  confidence: Confidence;
}

/**
 * An override in KAZU's format. It replaces all labels that normalise like one of its `originals`.
 */
export interface Resource {
  action: 'resource';
  originals: Synonym[];
  alternatives: Synonym[];
  behaviour: 'ADD_FOR_NER_AND_LINKING' | 'ADD_FOR_LINKING_ONLY' | 'DROP_FOR_LINKING';
  idSets?: string[][];
}

export interface CurationPlace {
  file: string;
  line: number;
  /** The path of the knowledge base that the curation is limited to, if any. */
  source?: string;
}

/** A person's correction of the vocabulary. */
export type Curation = (Override | Resource) & CurationPlace;
