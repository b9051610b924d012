import { edgeTargetsIn, RecentConcepts } from './recentConcepts';
import type { DisambiguationStrategy } from './strategy';

const MIN_SHARE = 0.5;

/**
 * Selects the candidate whose edges reach the largest fraction of the recently mentioned concepts.
 */
export const thematic: DisambiguationStrategy = {
  start(context, { memory, threshold = MIN_SHARE }) {
    const recent = new RecentConcepts(context, memory);
    const targetsOf = edgeTargetsIn(context.knowledgeBase);
    const shareOf = (concept: number) => {
      const shared = new Set(targetsOf(concept).filter((end) => recent.extendedCounts.has(end)));
      return shared.size === 0 ? 0 : shared.size / recent.extendedCounts.size;
    };
    return ({ position, candidates }) => {
      recent.advanceTo(position);
      return {
        scores: candidates.map(({ index }) => shareOf(index)),
        isClear: (best) => best > threshold,
        explain: ({ index }) =>
          `This concept is related to ${Math.round(100 * shareOf(index))}% of what the mentions just before are about.`,
      };
    };
  },
};
