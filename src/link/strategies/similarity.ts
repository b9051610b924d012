import { trigramSimilarity } from '../../text/distance';

/** How alike two short texts are, from 0 to 1. */
export interface Similarity {
  between(a: string, b: string): number;
  /** Fetches what `between` has had to do without. Tells whether that may change a result. */
  catchUp?(signal: AbortSignal): Promise<boolean>;
}

export const ngramSimilarity: Similarity = { between: trigramSimilarity };
