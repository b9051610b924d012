import { plainLetters } from '../text/characters';
import type { LabelScope } from './concept';

/**
 * How likely an occurrence of a label is to be a mention, in descending order. The names are
 * KAZU's.
 */
export const CONFIDENCES = ['HIGHLY_LIKELY', 'PROBABLE', 'POSSIBLE', 'IGNORE'] as const;
export type Confidence = (typeof CONFIDENCES)[number];

/**
 * How the concepts of one label were grouped into sets of equivalent ones. The names are KAZU's.
 */
export type Aggregation =
  | 'NO_STRATEGY'
  | 'UNAMBIGUOUS'
  | 'MERGED_AS_NON_SYMBOLIC'
  | 'RESOLVED_BY_SIMILARITY'
  | 'RESOLVED_BY_XREF'
  | 'CUSTOM'
  | 'MODIFIED_BY_CURATION';

/** One label or variant of one concept, with the settings for matching it. */
export interface Sense {
  /** The concept's index in the knowledge base. */
  concept: number;
  text: string;
  scope: LabelScope;
  origin: 'source' | 'generated' | 'curated';
  caseSensitive: boolean;
  confidence: Confidence;
  /**
   * The label is searchable and is offered for spans that a person marks, but is not matched in
   * texts.
   */
  linkOnly: boolean;
  /** Among the senses of one key, the same number means that the concepts are equivalent. */
  idSet: number;
  aggregation: Aggregation;
}

/** Whether the matchers look for this sense in texts. */
export function isFoundInTexts({ linkOnly, confidence }: Sense): boolean {
  return !linkOnly && confidence !== 'IGNORE';
}

/** Whether the case of a surface form fits a sense. The surface form must have the sense's key. */
export function allowsCase({ text, caseSensitive }: Sense, written: string): boolean {
  return !caseSensitive || text === written || plainLetters(text) === plainLetters(written);
}
