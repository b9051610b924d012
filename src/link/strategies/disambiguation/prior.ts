import { sum } from '../../../util/collections';
import type { DisambiguationStrategy } from './strategy';

const MIN_SHARE = 2 / 3;

/** Selects the candidate that has most of the candidates' priors. */
export const prior: DisambiguationStrategy = {
  start:
    (_, { threshold = MIN_SHARE }) =>
    ({ candidates }) => {
      const scores = candidates.map(({ concept }) => concept.prior ?? 0);
      const areKnown = candidates.every(({ concept }) => concept.prior !== undefined);
      return {
        scores,
        isClear: (best) => candidates.length > 1 && areKnown && best >= threshold * sum(scores),
        explain: () => 'Nothing in the text decides, and this concept is the most common.',
      };
    },
};
