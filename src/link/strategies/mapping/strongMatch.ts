import { normalizerOf } from '../norms';
import type { MappingStrategy } from './strategy';

const MIN_SCORE = 0.8;
/** A hit that is this near to the best is as good. */
const NEAR = 0.02;

/** A symbol is compared with symbols only. */
export const strongMatch: MappingStrategy = {
  level: 'POSSIBLE',
  relation: 'are very like',
  keep(hits, { isSymbolic, threshold = MIN_SCORE }) {
    const strong = hits.filter(
      ({ score, sense, concept }) =>
        score >= threshold && (!isSymbolic || normalizerOf(concept.className).isSymbol(sense.text)),
    );
    return strong.filter(({ score }) => score + NEAR >= strong[0].score);
  },
};
