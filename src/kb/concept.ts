/** How closely a label names its concept. `name` is a preferred label; the rest are synonyms. */
export const LABEL_SCOPES = ['name', 'exact', 'narrow', 'broad', 'related'] as const;
export type LabelScope = (typeof LABEL_SCOPES)[number];

export interface Label {
  text: string;
  scope: LabelScope;
  /** A BCP 47 tag in lower case. */
  language?: string;
  /** It may well mean something else, so the machine does not choose the concept on it alone. */
  ambiguous?: true;
  /** It collides with another concept's label: it can be searched for, but is not matched. */
  withheld?: true;
}

/** An edge to another concept, other than to a parent. */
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
  /** In semix's rule language: when the concept is the right one for an ambiguous label. */
  rule?: string;
  /** Only on a concept that was made by merging others that share a label: their ids. */
  members?: string[];
  /** Other ids of this very concept. */
  alternativeIds: string[];
  /** Ids of like concepts in other knowledge bases. They are never taken for this one. */
  crossReferences: string[];
  /** An obsolete concept is not suggested, but its id is still understood. */
  obsolete: boolean;
  replacedBy: string[];
}

export function isUsable({ obsolete, labels }: Concept): boolean {
  return !obsolete && labels.length > 0;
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

/** The labels of a source that knows only a name and its synonyms. */
export function namedLabels(name: string, synonyms: readonly string[]): Label[] {
  const exact = synonyms.map((text): Label => ({ text, scope: 'exact' }));
  return name === '' ? exact : [{ text: name, scope: 'name' }, ...exact];
}
