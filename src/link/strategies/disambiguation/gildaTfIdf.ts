import type { KnowledgeBase } from '../../../kb/knowledgeBase';
import { memoize, memoizeWeakly } from '../../../util/collections';
import { evidenceConcepts } from './evidence';
import type { DisambiguationStrategy } from './strategy';
import { descriptionOf, parentNames, termsOf } from './terms';
import { countTerms, weigh, type TermFrequencies, type Vector } from './vectors';

const MIN_LEAD = 0.01;
/**
 * In a long passage every description shares some words, so the winner also needs this score ratio.
 */
const MIN_RATIO = 2;
/** Longer passages are truncated for speed. Their topic is clear by then. */
const MAX_CHARACTERS = 50_000;
const WORDS_SHOWN = 3;

const modelOf = memoizeWeakly((knowledgeBase: KnowledgeBase) =>
  memoizeWeakly((frequencies: TermFrequencies) => ({
    vectorOf: memoize((concept: number) => {
      const terms = new Set(termsOf(descriptionOf(knowledgeBase, concept)));
      return weigh(frequencies, countTerms(terms));
    }),
    parentTermsOf: memoize((concept: number) =>
      termsOf(parentNames(knowledgeBase, concept).join(' ')),
    ),
  })),
);

/**
 * Selects the candidate whose description is most similar to the mention's context, by TF-IDF
 * cosine.
 */
export const gildaTfIdf: DisambiguationStrategy = {
  hasScope: true,
  start({ work, passages, knowledgeBase, statistics }, { scope, threshold = MIN_LEAD }) {
    const { vectorOf, parentTermsOf } = modelOf(knowledgeBase)(statistics.descriptionTerms);
    const ownTerms = memoize((words: string) => new Set(termsOf(words)));
    const contextOf = passages.summaries(scope, (drafts, { start, end }) => {
      const counts = countTerms(termsOf(work.text, start, Math.min(end, start + MAX_CHARACTERS)));
      // Adds the parent names of linked concepts: a text that mentions Saturn gets the term
      // "planet".
      const named = new Set(drafts.flatMap((draft) => evidenceConcepts(draft, knowledgeBase)));
      named.forEach((concept) => countTerms(parentTermsOf(concept), counts));
      counts.forEach((count, term) => counts.set(term, 1 + Math.log(count)));
      return weigh(statistics.descriptionTerms, counts);
    });
    return ({ draft, candidates }) => {
      const context = contextOf(draft);
      const own = ownTerms(draft.words);
      const descriptions = candidates.map(({ index }) => vectorOf(index));
      const hasRivals = candidates.some(({ idSet }) => idSet !== candidates[0].idSet);
      const isDiscriminative = (term: string) =>
        !own.has(term) && !(hasRivals && descriptions.every((other) => other.has(term)));
      const shared = descriptions.map((description) =>
        sharedTerms(context, description, isDiscriminative),
      );
      return {
        scores: shared.map((found) => found.reduce((sum, { weight }) => sum + weight, 0)),
        isClear: (best, rival) => best - rival >= threshold && best >= MIN_RATIO * rival,
        explain(winner) {
          const best = shared[candidates.indexOf(winner)].sort((a, b) => b.weight - a.weight);
          const words = best.slice(0, WORDS_SHOWN).map(({ term }) => `“${term}”`);
          return `The words and linked concepts of this ${scope} fit this concept best, by ${words.join(', ')}.`;
        },
      };
    };
  },
};

/** The terms that two vectors share, each with its contribution to their cosine. */
function sharedTerms(
  context: Vector,
  description: Vector,
  isDiscriminative: (term: string) => boolean,
) {
  const shared: { term: string; weight: number }[] = [];
  description.forEach((weight, term) => {
    const inContext = context.get(term);
    if (inContext !== undefined && isDiscriminative(term)) {
      shared.push({ term, weight: weight * inContext });
    }
  });
  return shared;
}
