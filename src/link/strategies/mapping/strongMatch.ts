import { normalizerOf } from '../norms';
import type { MappingStrategy } from './strategy';

const MIN_SCORE = 0.8;
/** Hits within this margin of the best score are kept too. */
const NEAR = 0.02;

/** Accepts the best hits above a similarity threshold. A symbol is matched only with symbols. */
export const strongMatch: MappingStrategy = {
  relation: 'are very like',
  keep(hits, { isSymbolic, threshold = MIN_SCORE }) {
    const strong = hits.filter(
      ({ score, sense, concept }) =>
        score >= threshold && (!isSymbolic || normalizerOf(concept.className).isSymbol(sense.text)),
    );
    return strong.filter(({ score }) => score + NEAR >= strong[0].score);
  },
};
