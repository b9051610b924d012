/** How closely a label names its concept. `name` is a preferred label; the rest are synonyms. */
export const LABEL_SCOPES = ['name', 'exact', 'narrow', 'broad', 'related'] as const;
export type LabelScope = (typeof LABEL_SCOPES)[number];

/** Whether a synonym means something other than exactly its concept. */
export function isLoose(scope: LabelScope): boolean {
  return scope !== 'name' && scope !== 'exact';
}

export interface Label {
  text: string;
  scope: LabelScope;
  /** A BCP 47 tag in lower case. */
  language?: string;
  /** The label often means something else, so it alone is not enough to select the concept. */
  ambiguous?: true;
  /**
   * The label collides with another concept's label. It is searchable, but not matched in texts.
   */
  withheld?: true;
  /** The label matches only in its own case, even if it is no symbol. */
  caseSensitive?: true;
}

/** An edge to another concept, other than a parent. */
export interface Relation {
  predicate: string;
  target: string;
}

export interface Concept {
  id: string;
  /** The label to show. Empty if the source gives none. */
  name: string;
  /** The name and all synonyms. */
  labels: Label[];
  definition?: string;
  className?: string;
  parents: string[];
  relations?: Relation[];
  /** A rule in semix's rule language that says when an ambiguous label means this concept. */
  rule?: string;
  /** For a concept created by merging concepts that share a label: the ids of those concepts. */
  members?: string[];
  /** Other ids that denote this same concept. */
  alternativeIds: string[];
  /** Ids of corresponding concepts in other knowledge bases. They never resolve to this concept. */
  crossReferences: string[];
  /** An obsolete concept is never suggested, but its id still resolves. */
  obsolete: boolean;
  replacedBy: string[];
  /**
   * How often the concept is meant, compared with the others of its file: a population, a count, a
   * number of sitelinks. Never negative.
   */
  prior?: number;
}

/** Whether a concept can be suggested: it has a label and is not obsolete. */
export function isUsable({ obsolete, labels }: Concept): boolean {
  return !obsolete && labels.length > 0;
}

/** Concepts are listed by the code points of this, because `Intl.Collator` would take seconds. */
export function sortNameOf({ name, id }: Concept): string {
  return (name || id).normalize('NFD').toLowerCase();
}

export function createConcept(id: string, fields: Partial<Concept> = {}): Concept {
  return {
    id,
    name: '',
    labels: [],
    parents: [],
    alternativeIds: [],
    crossReferences: [],
    obsolete: false,
    replacedBy: [],
    ...fields,
  };
}

/** Builds the labels for a format that has only a name and unqualified synonyms. */
export function namedLabels(name: string, synonyms: readonly string[]): Label[] {
  const exact = synonyms.map((text): Label => ({ text, scope: 'exact' }));
  return name === '' ? exact : [{ text: name, scope: 'name' }, ...exact];
}
