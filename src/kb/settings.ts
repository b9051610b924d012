export const COLUMN_ROLES = [
  'id',
  'name',
  'synonyms',
  'definition',
  'parents',
  'alternativeIds',
  'crossReferences',
  'class',
  'prior',
  'obsolete',
  'active',
  'ignore',
] as const;

export type ColumnRole = (typeof COLUMN_ROLES)[number];

export const TRAITS = [
  'ignore',
  'name',
  'distinct',
  'ambiguous',
  'rule',
  'inverted',
  'symmetric',
  'transitive',
] as const;

/** For each trait, the predicates that have it. */
export type PredicateTraits = Partial<Record<(typeof TRAITS)[number], string[]>>;

export const COLLISION_POLICIES = ['split', 'merge', 'discard', 'fail'] as const;

/**
 * A number from 0 to 1 merges concepts that have at least this fraction of their edges in common.
 */
export type CollisionPolicy = (typeof COLLISION_POLICIES)[number] | number;

export const NORMALIZERS = ['default', 'gene', 'anatomy', 'company'] as const;
export type NormalizerName = (typeof NORMALIZERS)[number];

export const GROUPINGS = ['crossReferences', 'name', 'similarity', 'none'] as const;
export type Grouping = (typeof GROUPINGS)[number];

/** Which variants are generated from each label. */
export interface VariantSettings {
  plurals?: boolean;
  possessives?: boolean;
  numbers?: boolean;
  greek?: boolean;
  british?: boolean;
  brackets?: boolean;
  stopWords?: boolean;
  /** Each list holds interchangeable suffixes. */
  suffixes?: string[][];
  /** Each list holds interchangeable words. */
  words?: string[][];
  /** Each list holds interchangeable whole labels. */
  spellings?: string[][];
  /** Each template has {VERB} and {NOUN}, and each list holds the forms of one verb. */
  verbPhrases?: { templates: string[]; verbs: string[][] };
}

/** The settings that leave out a part of a vocabulary, and that only some formats have. */
export const FILTERS = ['sources', 'species', 'types', 'minPrior'] as const;
export type FilterName = (typeof FILTERS)[number];

/** A knowledge base behind the W3C Reconciliation API. */
export interface Service {
  url: string;
  /** The id of the type that searches are limited to. */
  type?: string;
}

/** One knowledge base file, and how to read it. */
export interface SourceSettings {
  path: string;
  /** For a service, `path` is the file of the concepts saved from it. That file need not exist. */
  service?: Service;
  /** The project's services, which share that file. */
  allServices?: Service[];
  /** The class of the mentions of its concepts, such as "Disease". */
  class?: string;
  /** The name of a reader. Overrides format detection. */
  format?: string;
  encoding?: string;
  /** BCP 47 tags, the preferred one first. Labels without a language are always read. */
  languages?: string[];
  /** The language of the project's texts, such as "de". */
  textLanguage?: string;
  /** The source vocabularies of UMLS to read. */
  sources?: string[];
  /** The taxa whose genes are read. */
  species?: number[];
  /** The kinds of concept to read, in the publisher's own terms. */
  types?: string[];
  /** Concepts with a lower prior are left out. */
  minPrior?: number;
  /** What each column of a table holds, from the left. Overrides the header. */
  columns?: ColumnRole[];
  /** The separator between synonyms in a table cell. The default is "|", or else ";". */
  listSeparator?: string;
  predicates?: PredicateTraits;
  expandBraces?: boolean;
  collisions?: CollisionPolicy;
  /** The default is the normaliser named after the class, or else "default". */
  normalizer?: NormalizerName;
  grouping?: Grouping;
  variants?: VariantSettings | false;
  autoCuration?: boolean;
  /** Curations files that apply to this knowledge base only. */
  curations?: string[];
  /** The ids of the only branches that are suggested. Compiling ignores this and `except`. */
  only?: string[];
  /** The ids of branches that are never suggested. */
  except?: string[];
  /** Set by `joinReleases`: other files of this release that were named as knowledge bases. */
  companions?: string[];
  /** Set by `joinReleases`: another knowledge base has plain numbers as its ids too. */
  needsPrefix?: boolean;
  /** Set by `joinReleases`: the concepts come from other knowledge bases, not from these mappings. */
  onlyMappings?: boolean;
}

/** The languages whose labels come first: the chosen ones, or else that of the texts and English. */
export function preferredLanguages({
  languages = [],
  textLanguage = 'en',
}: SourceSettings): string[] {
  return languages.length > 0 ? languages : [...new Set([textLanguage, 'en'])];
}
