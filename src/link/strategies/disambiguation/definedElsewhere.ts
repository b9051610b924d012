import { shorten } from '../../../util/strings';
import type { Draft } from '../../work';
import { evidenceConcepts } from './evidence';
import type { DisambiguationStrategy } from './strategy';

/**
 * Selects the candidate that another mention in the passage is linked to (one sense per discourse).
 */
export const definedElsewhere: DisambiguationStrategy = {
  level: 'HIGHLY_LIKELY',
  hasScope: true,
  confirmsTentative: true,
  start({ work, passages, knowledgeBase }, { scope }) {
    const evidenceIn = (drafts: Draft[]) => {
      const evidence = new Map<number, string>();
      for (const draft of drafts.toReversed()) {
        evidenceConcepts(draft, knowledgeBase).forEach((index) => evidence.set(index, draft.words));
      }
      return evidence;
    };
    const evidenceAround = passages.summaries(scope, evidenceIn);
    const anywhere = evidenceIn(work.drafts);
    return ({ draft, candidates }) => {
      // Usually no candidate is linked anywhere, and then the text need not be split into passages.
      const evidence = candidates.some(({ index }) => anywhere.has(index))
        ? evidenceAround(draft)
        : anywhere;
      return {
        scores: candidates.map(({ index }) => Number(evidence.has(index))),
        explain: ({ index }) =>
          `Elsewhere in this ${scope}, “${shorten(evidence.get(index) ?? '')}” means this concept.`,
      };
    };
  },
};
