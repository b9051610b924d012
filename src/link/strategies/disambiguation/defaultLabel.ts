import { memoize } from '../../../util/collections';
import { haveSameNorm } from '../norms';
import type { DisambiguationStrategy } from './strategy';

/**
 * Selects the candidate whose preferred name equals the mention's text, if there is exactly one.
 */
export const defaultLabel: DisambiguationStrategy = {
  start({ knowledgeBase }) {
    const isNameOf = memoize((words: string) =>
      memoize((index: number) => {
        const { name, className } = knowledgeBase.conceptAt(index);
        return haveSameNorm(words, name, className);
      }),
    );
    return ({ draft, candidates }) => ({
      scores: candidates.map(({ index }) => Number(isNameOf(draft.words)(index))),
      isClear: () => candidates.length > 1,
      explain: ({ concept }) =>
        `“${concept.name}” is this concept's name, and not that of the other candidates.`,
    });
  },
};
