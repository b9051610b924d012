import type { KnowledgeBase } from '../../../kb/knowledgeBase';
import { memoize, memoizeWeakly } from '../../../util/collections';
import type { DisambiguationStrategy } from './strategy';

const ancestorsIn = memoizeWeakly(({ graph }: KnowledgeBase) =>
  memoize((concept: number) => graph.withAncestors(concept), { capacity: 2000 }),
);

/** Selects the candidate that all the others are kinds of, since it is true whichever is meant. */
export const broadest: DisambiguationStrategy = {
  start({ knowledgeBase }) {
    const ancestorsOf = ancestorsIn(knowledgeBase);
    return ({ candidates }) => ({
      scores: candidates.map(({ index }) =>
        Number(candidates.every((other) => ancestorsOf(other.index).has(index))),
      ),
      // A gazetteer has priors, and its city is no kind of the state that has the same name.
      isClear: () =>
        candidates.length > 1 && candidates.every(({ concept }) => concept.prior === undefined),
      explain: () => 'The other candidates lie under this concept.',
    });
  },
};
