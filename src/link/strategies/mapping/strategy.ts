import type { Concept } from '../../../kb/concept';
import type { Hit } from '../../work';
import type { Level } from '../selection';
import type { Similarity } from '../similarity';

export interface ConceptHit extends Hit {
  concept: Concept;
}

export interface Lookup {
  words: string;
  isSymbolic: boolean;
  threshold?: number;
  similarity: Similarity;
}

export interface MappingStrategy {
  level: Level;
  /** The phrase for explanations. It completes "The words …" before a quoted label. */
  relation: string;
  /** Returns the hits that the strategy accepts. Both lists are sorted best first. */
  keep(hits: ConceptHit[], lookup: Lookup): ConceptHit[];
}
