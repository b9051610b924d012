import { shorten } from '../../../text/strings';
import { settledConcepts } from './evidence';
import type { DisambiguationStrategy } from './strategy';

/** The one candidate that another mention is linked to. */
export const definedElsewhere: DisambiguationStrategy = {
  level: 'HIGHLY_LIKELY',
  hasScope: true,
  settlesDoubt: true,
  start({ passages, knowledgeBase }, { scope }) {
    const witnessesAround = passages.summaries(scope, (drafts) => {
      const witnesses = new Map<number, string>();
      for (const draft of drafts.toReversed()) {
        settledConcepts(draft, knowledgeBase).forEach((index) => witnesses.set(index, draft.words));
      }
      return witnesses;
    });
    return ({ draft, candidates }) => {
      const witnesses = witnessesAround(draft);
      return {
        scores: candidates.map(({ index }) => Number(witnesses.has(index))),
        explain: ({ index }) =>
          `Elsewhere in this ${scope}, “${shorten(witnesses.get(index) ?? '')}” means this concept.`,
      };
    };
  },
};
