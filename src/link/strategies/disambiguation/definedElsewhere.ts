import { shorten } from '../../../util/strings';
import type { Draft } from '../../work';
import { settledConcepts } from './evidence';
import type { DisambiguationStrategy } from './strategy';

/**
 * Selects the candidate that another mention in the passage is linked to (one sense per discourse).
 */
export const definedElsewhere: DisambiguationStrategy = {
  level: 'HIGHLY_LIKELY',
  hasScope: true,
  confirmsTentative: true,
  start({ work, passages, knowledgeBase }, { scope }) {
    const witnessesIn = (drafts: Draft[]) => {
      const witnesses = new Map<number, string>();
      for (const draft of drafts.toReversed()) {
        settledConcepts(draft, knowledgeBase).forEach((index) => witnesses.set(index, draft.words));
      }
      return witnesses;
    };
    const witnessesAround = passages.summaries(scope, witnessesIn);
    const anywhere = witnessesIn(work.drafts);
    return ({ draft, candidates }) => {
      // Usually no candidate is linked anywhere, and then the text need not be split into passages.
      const witnesses = candidates.some(({ index }) => anywhere.has(index))
        ? witnessesAround(draft)
        : anywhere;
      return {
        scores: candidates.map(({ index }) => Number(witnesses.has(index))),
        explain: ({ index }) =>
          `Elsewhere in this ${scope}, “${shorten(witnesses.get(index) ?? '')}” means this concept.`,
      };
    };
  },
};
