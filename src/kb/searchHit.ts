import type { Concept } from './concept';
import type { KnowledgeBase } from './knowledgeBase';
import type { SearchIndex } from './searchIndex';

/** The part of a vocabulary that concept search needs. */
export interface Searchable {
  knowledgeBase: KnowledgeBase;
  searchIndex: SearchIndex;
}

/** The ways in which a concept can be found, from the strongest to the weakest. */
export const HIT_KINDS = [
  'id',
  'alternativeId',
  'replacement',
  'obsolete',
  'name',
  'synonym',
  'variant',
  'crossReference',
  'prefix',
  'words',
  'inside',
  'fuzzy',
] as const;

export type HitKind = (typeof HIT_KINDS)[number];

export interface SearchHit {
  concept: Concept;
  /** The label or other id that matched. Absent if the concept's own id matched. */
  label?: string;
  kind: HitKind;
}

/** Explains to the user why a concept was found, unless its name or id makes that obvious. */
export function explainHit({ concept, label, kind }: SearchHit): string | undefined {
  switch (kind) {
    case 'alternativeId':
      return `also has the id ${label}`;
    case 'replacement':
      return `replaces the obsolete ${label}`;
    case 'obsolete':
      return 'obsolete, with no replacement';
    case 'crossReference':
      return `cross-reference ${label}`;
    default:
      return label === undefined || label === concept.name ? undefined : `“${label}”`;
  }
}
