import * as v from 'valibot';
import { nonEmptyString } from '../../io/json';
import { CONFIDENCES } from '../sense';
import type { Override, Resource } from './curation';

// Schemas for KAZU's two curation formats: string resources and global actions.

const synonyms = v.array(
  v.pipe(
    v.object({
      text: nonEmptyString,
      case_sensitive: v.boolean(),
      mention_confidence: v.picklist(CONFIDENCES),
    }),
    v.transform(({ text, case_sensitive, mention_confidence }) => {
      return { text, caseSensitive: case_sensitive, confidence: mention_confidence };
    }),
  ),
);

const idSet = v.pipe(
  v.object({ ids_and_source: v.optional(v.array(v.tuple([v.string(), v.string()])), []) }),
  v.transform(({ ids_and_source }) => ids_and_source.map(([id]) => id)),
);

/** One line of a resource file. */
export const resourceSchema = v.pipe(
  v.object({
    original_synonyms: v.pipe(synonyms, v.nonEmpty('must not be empty')),
    alternative_synonyms: v.optional(synonyms, []),
    behaviour: v.picklist(['ADD_FOR_NER_AND_LINKING', 'ADD_FOR_LINKING_ONLY', 'DROP_FOR_LINKING']),
    associated_id_sets: v.nullish(v.array(idSet)),
  }),
  v.transform((resource): Resource => ({
    action: 'resource',
    originals: resource.original_synonyms,
    alternatives: resource.alternative_synonyms,
    behaviour: resource.behaviour,
    idSets: resource.associated_id_sets ?? undefined,
  })),
);

const dropAction = v.object({
  behaviour: v.literal('DROP_IDS_FROM_PARSER'),
  parser_to_target_id_mappings: v.pipe(
    v.record(v.string(), v.pipe(v.array(nonEmptyString), v.nonEmpty('must not be empty'))),
    v.minEntries(1, 'must not be empty'),
  ),
});

/** A file of global actions. KAZU's parser names are ignored, since ids are global in Referent. */
export const globalActionsSchema = v.pipe(
  v.object({ actions: v.array(dropAction) }),
  v.transform(({ actions }) =>
    actions.map(({ parser_to_target_id_mappings: byParser }): Override => {
      return { action: 'dropIds', ids: Object.values(byParser).flat() };
    }),
  ),
);
