import * as v from 'valibot';
import { nonEmptyString, option } from '../../io/json';

// The names are separate from the registries, so that validating a configuration loads no strategy.

const MAPPING_NAMES = [
  'default-label',
  'exact',
  'symbol-match',
  'whole-token',
  'strong-match',
  'confirmed-match',
] as const;

const DISAMBIGUATION_NAMES = [
  'defined-elsewhere',
  'tf-idf',
  'gilda-tf-idf',
  'annotation-level',
  'default-label',
  'nearest-embedding',
  'simple',
  'thematic',
  'ruled',
  'hierarchy',
  'broadest',
  'prior',
] as const;

/** From the narrowest to the widest. */
export const SCOPES = ['sentence', 'paragraph', 'document'] as const;
export type Scope = (typeof SCOPES)[number];

const commonEntries = {
  classes: option(v.array(nonEmptyString), 'Use it only for these classes, in any case.'),
  threshold: option(
    v.pipe(v.number(), v.minValue(0, 'must be from 0 to 1'), v.maxValue(1, 'must be from 0 to 1')),
    'The score that it asks for. Each strategy has a default of its own.',
  ),
};

const mappingEntry = v.strictObject({ strategy: v.picklist(MAPPING_NAMES), ...commonEntries });

const disambiguationEntry = v.strictObject({
  strategy: v.picklist(DISAMBIGUATION_NAMES),
  ...commonEntries,
  scope: option(
    v.picklist(SCOPES),
    'For defined-elsewhere, tf-idf, gilda-tf-idf and hierarchy: where to look. The default is each in turn.',
  ),
  memory: option(
    v.pipe(v.number(), v.integer('must be a whole number'), v.minValue(1, 'must be at least 1')),
    'For simple, thematic and ruled: how many concepts are remembered. The default is 10.',
  ),
});

export type MappingEntry = v.InferOutput<typeof mappingEntry>;
export type DisambiguationEntry = v.InferOutput<typeof disambiguationEntry>;

const embeddings = v.strictObject({
  url: v.pipe(nonEmptyString, v.description('Such as "http://localhost:11434/v1".')),
  model: v.pipe(nonEmptyString, v.description('The name of the model at that address.')),
});

export type EmbeddingsSettings = v.InferOutput<typeof embeddings>;

export const strategySettingsEntries = {
  mapping: option(
    v.strictObject({
      symbolic: option(v.array(mappingEntry), 'For mentions such as "IL-6", in order.'),
      nonSymbolic: option(v.array(mappingEntry), 'For all other mentions, in order.'),
    }),
    'How a concept is found for words that are only like a label.',
  ),
  disambiguation: option(
    v.array(disambiguationEntry),
    'How one of several concepts is chosen. The first strategy with a clear answer decides.',
  ),
  crossReferences: option(
    v.array(nonEmptyString),
    'Prefixes such as "UMLS". Linked mentions also get the ids that their concepts have there.',
  ),
  embeddings: option(
    embeddings,
    'An OpenAI-compatible endpoint that compares texts. Mentions and labels are sent to it, once you have agreed to that. The key in REFERENT_EMBEDDINGS_KEY goes only to the host in REFERENT_EMBEDDINGS_HOST.',
  ),
};
