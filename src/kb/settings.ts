export const COLUMN_ROLES = [
  'id',
  'name',
  'synonyms',
  'definition',
  'parents',
  'alternativeIds',
  'crossReferences',
  'class',
  'ignore',
] as const;

export type ColumnRole = (typeof COLUMN_ROLES)[number];

/** One knowledge base file, and how to read it. */
export interface SourceSettings {
  path: string;
  /** The class of the mentions of its concepts, such as "Disease". */
  class?: string;
  /** Overrides detection. */
  format?: string;
  encoding?: string;
  /** What each column of a table holds, from the left. Overrides the header. */
  columns?: ColumnRole[];
}
