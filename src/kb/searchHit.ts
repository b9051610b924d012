import type { Concept } from './concept';
import type { KnowledgeBase } from './knowledgeBase';
import type { SearchIndex } from './searchIndex';

/** A project's vocabulary is one of these. */
export interface Searchable {
  knowledgeBase: KnowledgeBase;
  searchIndex: SearchIndex;
}

/** Why a concept was found, from the best reason to the weakest. */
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
  /** What matched, unless the concept's id did: a label, or another id. */
  label?: string;
  kind: HitKind;
}

/** What a person needs to be told about a hit, beyond its concept's name and id. */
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
