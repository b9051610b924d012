import { RecentConcepts } from './recentConcepts';
import type { DisambiguationStrategy } from './strategy';

/** The candidate that the last mentions most often mean or lead to. */
export const simple: DisambiguationStrategy = {
  level: 'PROBABLE',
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
