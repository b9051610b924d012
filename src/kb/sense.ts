import { plainLetters } from '../text/characters';
import type { LabelScope } from './concept';

/** How likely a text is to be a mention at all, from most to least. The names are KAZU's. */
export const CONFIDENCES = ['HIGHLY_LIKELY', 'PROBABLE', 'POSSIBLE', 'IGNORE'] as const;
export type Confidence = (typeof CONFIDENCES)[number];

/** How the concepts of one label were put into sets of equivalent ones. The names are KAZU's. */
export type Aggregation =
  | 'NO_STRATEGY'
  | 'UNAMBIGUOUS'
  | 'MERGED_AS_NON_SYMBOLIC'
  | 'RESOLVED_BY_SIMILARITY'
  | 'RESOLVED_BY_XREF'
  | 'CUSTOM'
  | 'MODIFIED_BY_CURATION';

/** One way in which one concept is written. */
export interface Sense {
  /** The concept's index in the knowledge base. */
  concept: number;
  text: string;
  scope: LabelScope;
  origin: 'source' | 'generated' | 'curated';
  caseSensitive: boolean;
  confidence: Confidence;
  /** It is searched for and offered for a span that a person marks, but is not found in texts. */
  linkOnly: boolean;
  /** Among the senses of one key, those with the same number have equivalent concepts. */
  idSet: number;
  aggregation: Aggregation;
}

export function isFoundInTexts({ linkOnly, confidence }: Sense): boolean {
  return !linkOnly && confidence !== 'IGNORE';
}

/** For words that have the sense's key: whether their case will do. */
export function allowsCase({ text, caseSensitive }: Sense, written: string): boolean {
  return !caseSensitive || text === written || plainLetters(text) === plainLetters(written);
}
