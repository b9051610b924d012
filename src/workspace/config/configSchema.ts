import { toJsonSchema } from '@valibot/to-json-schema';
import * as v from 'valibot';
import { READER_NAMES } from '../../kb/readers/registry';
import { COLLISION_POLICIES, COLUMN_ROLES, GROUPINGS, NORMALIZERS } from '../../kb/settings';
import { linkingSchema } from '../../link/settings';
import { isKnownEncoding } from '../../io/decode';
import { addressFault } from '../../io/http';
import { nonEmptyString, option } from '../../io/json';
import { LANGUAGE_HINT, LANGUAGE_TAG, STEMMED_LANGUAGES } from '../../text/languages';
import { learningSchema } from './linkerSettings';
import { BUILT_IN_LINKER } from './names';
import { readingChoiceEntries } from './readingChoices';
import { schemeSchema } from './schemeSettings';
import { suggesterSchema } from './suggesterSettings';

export const CONFIG_VERSION = 1;

const strings = v.array(nonEmptyString);

const encoding = v.pipe(v.string(), v.check(isKnownEncoding, 'is not the name of an encoding'));

const predicates = v.strictObject({
  ignore: option(strings, 'Their triples are left out.'),
  name: option(strings, "Their object is the subject's name."),
  distinct: option(strings, 'Their object is a label of the subject.'),
  ambiguous: option(strings, 'Their object is a label that may well mean something else.'),
  rule: option(strings, "Their object is the subject's disambiguation rule."),
  inverted: option(strings, 'Their subject and object change places.'),
  symmetric: option(strings, 'They also hold the other way round.'),
  transitive: option(strings, 'They hold along chains.'),
});

const variants = v.strictObject({
  plurals: option(v.boolean(), 'English plurals and singulars. On by default.'),
  possessives: option(v.boolean(), '"Crohn\'s" as "Crohn" and "Crohns". On by default.'),
  numbers: option(v.boolean(), '"type II" as "type 2", "IL-6" as "IL6", and back. On by default.'),
  greek: option(v.boolean(), '"α" as "alpha", and back. On by default.'),
  british: option(v.boolean(), '"tumor" as "tumour", and back. On by default.'),
  brackets: option(v.boolean(), '"a (b/c)" as "a", "b" and "c". Off by default.'),
  stopWords: option(v.boolean(), 'Without words such as "of" and "the". Off by default.'),
  suffixes: option(v.array(strings), 'Lists of endings that stand for each other.'),
  words: option(v.array(strings), 'Lists of words that stand for each other.'),
  spellings: option(v.array(strings), 'Lists of whole labels that stand for each other.'),
  verbPhrases: option(
    v.strictObject({ templates: strings, verbs: v.array(strings) }),
    'Templates with {VERB} and {NOUN}, and the forms of each verb.',
  ),
});

const share = v.pipe(
  v.number(),
  v.minValue(0, 'must be from 0 to 1'),
  v.maxValue(1, 'must be from 0 to 1'),
);

const pattern = v.strictObject({
  regex: v.pipe(nonEmptyString, v.description('A regular expression, in the syntax of RE2.')),
  id: option(nonEmptyString, 'The concept that its matches mean.'),
  class: option(nonEmptyString, 'The class of its matches.'),
});

const knowledgeBase = v.strictObject({
  path: option(nonEmptyString, 'The file, relative to referent.json. It may be gzipped.'),
  service: option(
    v.pipe(
      v.string(),
      v.check(
        (address) => addressFault(address) === undefined,
        'must start with http:// or https://, and have no user name',
      ),
    ),
    'Instead of a path: the address of a service that speaks the W3C Reconciliation API.',
  ),
  type: option(nonEmptyString, 'For a service: the id of the type to search, such as "Q5".'),
  class: option(nonEmptyString, 'The class of mentions of its concepts, such as "Disease".'),
  format: option(
    v.picklist(READER_NAMES),
    'The format, where it is not detected from the content.',
  ),
  encoding: option(encoding, 'The encoding, such as "windows-1252", if it is not UTF-8.'),
  columns: option(
    v.array(v.picklist(COLUMN_ROLES)),
    'For a table: what each column holds, from the left. Overrides its header.',
  ),
  listSeparator: option(
    nonEmptyString,
    'For a table: what stands between the synonyms in one cell. The default is "|", or else ";".',
  ),
  languages: option(
    strings,
    'The languages whose labels are read, the preferred one first. The default is all.',
  ),
  sources: option(
    strings,
    'For UMLS: the source vocabularies to read, such as "MSH" or "SNOMEDCT_US". The default is all.',
  ),
  species: option(
    v.array(v.pipe(v.number(), v.integer('must be a taxon id, such as 9606'))),
    "For NCBI's gene_info: the taxon ids whose genes are read, such as 9606. The default is all.",
  ),
  types: option(
    strings,
    'The kinds of concept to read: semantic types of UMLS ("T047"), semantic tags of SNOMED CT ("disorder"), types of gene ("protein-coding"), tree numbers of MeSH ("C"), feature classes or codes of GeoNames ("P"), or classes of Wikidata ("Q5").',
  ),
  minPrior: option(
    v.number(),
    'For GeoNames, Wikidata and tables: leave out the concepts with a lower population, number of sitelinks or prior.',
  ),
  predicates: option(
    predicates,
    'The traits of predicates, beyond the defaults for SKOS, OWL and OBO.',
  ),
  expandBraces: option(v.boolean(), 'Read the label "gr{a,e}y" as "gray" and "grey".'),
  collisions: option(
    v.union([v.picklist(COLLISION_POLICIES), share]),
    'What to do with a label that several concepts have. A number merges them from that share of edges in common. The default is "split".',
  ),
  normalizer: option(
    v.picklist(NORMALIZERS),
    'How symbols are told from phrases. The default follows the class.',
  ),
  grouping: option(
    v.picklist(GROUPINGS),
    'When concepts with one label count as equivalent. The default is "crossReferences".',
  ),
  variants: option(
    v.union([v.literal(false), variants]),
    'Which further spellings are made from each label.',
  ),
  autoCuration: option(v.boolean(), 'Hold back very short labels and common words. On by default.'),
  curations: option(strings, "Files of overrides for this knowledge base alone, ours or KAZU's."),
  only: option(
    v.pipe(strings, v.nonEmpty('must name a concept')),
    'Suggest only these concepts and those under them. Search still finds everything.',
  ),
  except: option(strings, 'Never suggest these concepts or those under them.'),
});

const evaluation = v.strictObject({
  gold: v.pipe(nonEmptyString, v.description('A file or a folder, relative to referent.json.')),
  systems: v.pipe(
    strings,
    v.minLength(1, 'must name a system'),
    v.description(`Files or folders, or "${BUILT_IN_LINKER}" for Referent's own linker.`),
  ),
  ...readingChoiceEntries,
  class: option(nonEmptyString, 'Score only this class.'),
  ignorePrefixes: option(v.boolean(), 'Take ids for the same even if their prefixes differ.'),
  exactIds: option(v.boolean(), 'Compare ids letter for letter.'),
  unreviewed: option(v.boolean(), 'Take the suggestions that nobody has reviewed for gold.'),
  documents: option(
    v.picklist(['gold', 'all']),
    "Score only the gold's documents, or all. By default the gold's, if it has texts.",
  ),
  inBranches: option(v.boolean(), 'Score only the branches that "only" and "except" leave.'),
  literal: option(v.boolean(), 'Score everything as it is written, as neleval does.'),
  minConfidence: option(v.number(), "Leave out a system's mentions with a lower confidence."),
  features: option(
    nonEmptyString,
    'A table of your own features, for the tree and the disparities.',
  ),
});

export const configSchema = v.strictObject({
  $schema: v.optional(v.string()),
  version: option(v.literal(CONFIG_VERSION), 'The version of this format. 1 if left out.'),
  knowledgeBases: v.optional(
    v.pipe(
      v.array(knowledgeBase),
      v.description('The vocabularies whose terms are found in the texts.'),
    ),
    [],
  ),
  scheme: option(schemeSchema, 'The classes and attributes to choose from, and the guidelines.'),
  include: option(
    v.array(nonEmptyString),
    'Glob patterns of the texts to annotate. The default is all .txt and .md files.',
  ),
  exclude: option(v.array(nonEmptyString), 'Glob patterns of files to leave alone.'),
  encoding: option(
    encoding,
    'The encoding of the texts, such as "windows-1251", if it is not UTF-8.',
  ),
  curations: option(
    strings,
    "Further files of overrides, ours or KAZU's. referent.curations.jsonl is always read, last.",
  ),
  linking: option(
    linkingSchema,
    'The steps that turn matches into suggestions, and how they choose.',
  ),
  language: option(
    v.pipe(v.string(), v.regex(LANGUAGE_TAG, `must be ${LANGUAGE_HINT}`)),
    `The language of the texts, such as "de". It decides their word forms and common words, and which labels come first. The default is English. Word forms are known for: ${STEMMED_LANGUAGES.join(', ')}.`,
  ),
  learning: option(learningSchema, 'What the linker learns from.'),
  suggesters: option(
    v.array(suggesterSchema),
    "Other models, whose mentions are suggested beside the linker's.",
  ),
  evaluations: option(
    v.record(v.string(), evaluation),
    'Evaluations by name, for Referent: Run Named Evaluation.',
  ),
  matching: option(
    v.strictObject({
      nested: option(v.boolean(), 'Also suggest terms inside and across other terms.'),
      fuzzy: option(
        v.picklist([0, 1, 2, 3]),
        'Also find terms with up to this many wrong characters.',
      ),
      patterns: option(v.array(pattern), 'Regular expressions whose matches are mentions.'),
    }),
    'How terms are found.',
  ),
});

export function configJsonSchema(): object {
  return {
    ...toJsonSchema(configSchema, { ignoreActions: ['check'] }),
    allowComments: true,
    allowTrailingCommas: true,
  };
}
