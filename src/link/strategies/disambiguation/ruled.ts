import { shorten } from '../../../util/strings';
import { rulesOf } from '../rules/conceptRules';
import { RecentConcepts } from './recentConcepts';
import type { DisambiguationStrategy } from './strategy';

const RULE_SHOWN = 120;

/**
 * Selects the only candidate whose rule holds. Invalid rules never hold, and are reported on
 * compiling.
 */
export const ruled: DisambiguationStrategy = {
  confirmsTentative: true,
  start(context, { memory }) {
    const recent = new RecentConcepts(context, memory);
    const ruleOf = rulesOf(context.knowledgeBase);
    return ({ position, candidates }) => ({
      scores: candidates.map(({ index }) => {
        const { rule } = ruleOf(index);
        if (!rule) {
          return 0;
        }
        recent.advanceTo(position);
        return Number(rule(recent) >= 1);
      }),
      explain: ({ concept }) =>
        `This concept's rule holds here: ${shorten(concept.rule ?? '', RULE_SHOWN)}.`,
    });
  },
};
