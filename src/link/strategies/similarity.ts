import { trigramSimilarity } from '../../text/distance';
import { keyOf } from '../../text/words';

/** A measure of the similarity of two short texts, from 0 to 1. */
export interface Similarity {
  between(a: string, b: string): number;
  /**
   * Fetches the embeddings that earlier `between` calls lacked. Resolves to whether there were any.
   */
  fetchMissing?(): Promise<boolean>;
  /** Stops further fetching. A request in progress is allowed to finish. */
  stop?(): void;
}

/** Character trigram similarity. It ignores case, accents and punctuation. */
export const ngramSimilarity: Similarity = {
  between: (a, b) => trigramSimilarity(keyOf(a), keyOf(b)),
};
