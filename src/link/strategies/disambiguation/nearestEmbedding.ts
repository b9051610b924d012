import { memoize } from '../../../util/collections';
import type { DisambiguationStrategy } from './strategy';

const MIN_SIMILARITY = 0.5;
const MIN_LEAD = 0.02;

/**
 * Selects the candidate whose name is most similar to the mention's text, by embeddings or
 * trigrams.
 */
export const nearestEmbedding: DisambiguationStrategy = {
  start({ similarity }, { threshold = MIN_SIMILARITY }) {
    const similarityTo = memoize((words: string) =>
      memoize((name: string) => (name === '' ? 0 : similarity.between(words, name))),
    );
    return ({ draft, candidates }) => ({
      scores: candidates.map(({ concept }) => similarityTo(draft.words)(concept.name)),
      isClear: (best, rival) =>
        candidates.length > 1 && best >= threshold && best - rival >= MIN_LEAD,
      explain: ({ concept }) =>
        `Of the candidates' names, “${concept.name}” is most like the words.`,
    });
  },
};
