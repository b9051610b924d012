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
  /** Completes "The words …" before a label in quotes. */
  relation: string;
  /** The hits that it believes. Both lists are best first. */
  keep(hits: ConceptHit[], lookup: Lookup): ConceptHit[];
}
