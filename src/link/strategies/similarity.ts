import { trigramSimilarity } from '../../text/distance';
import { keyOf } from '../../text/words';

/** How alike two short texts are, from 0 to 1. */
export interface Similarity {
  between(a: string, b: string): number;
  /** Fetches what `between` has had to do without, and tells whether there was any. */
  fetchMissing?(): Promise<boolean>;
  /** Fetches nothing more, beyond a request that is under way. */
  stop?(): void;
}

/** Case, accents and punctuation make no difference. */
export const ngramSimilarity: Similarity = {
  between: (a, b) => trigramSimilarity(keyOf(a), keyOf(b)),
};
