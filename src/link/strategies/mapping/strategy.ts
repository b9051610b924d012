import type { Concept } from '../../../kb/concept';
import type { Hit } from '../../work';
import type { Similarity } from '../similarity';

export interface ConceptHit extends Hit {
  concept: Concept;
}

interface Lookup {
  words: string;
  isSymbolic: boolean;
  threshold?: number;
  similarity: Similarity;
}

/** A rule that decides which approximate matches are good enough to link, as in KAZU. */
export interface MappingStrategy {
  /** The phrase for explanations. It completes "The words …" before a quoted label. */
  relation: string;
  /** Returns the hits that the strategy accepts. Both lists are sorted best first. */
  keep(hits: ConceptHit[], lookup: Lookup): ConceptHit[];
}
