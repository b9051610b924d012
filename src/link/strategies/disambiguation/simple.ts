import { RecentConcepts } from './recentConcepts';
import type { DisambiguationStrategy } from './strategy';

/** Selects the candidate that recent mentions most often link to, directly or through an edge. */
export const simple: DisambiguationStrategy = {
  start(context, { memory }) {
    const recent = new RecentConcepts(context, memory);
    return ({ position, candidates }) => {
      recent.advanceTo(position);
      return {
        scores: candidates.map(({ index }) => recent.extendedCounts.get(index) ?? 0),
        explain: () => 'The mentions just before mean this concept, or lead to it, most often.',
      };
    };
  },
};
