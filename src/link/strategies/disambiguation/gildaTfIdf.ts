import { isFunctionWord, singularOf } from '../../../kb/curation/english';
import type { KnowledgeBase } from '../../../kb/knowledgeBase';
import { memoize, memoizeWeakly } from '../../../util/collections';
import { WordReader } from '../../../text/words';
import { settledConcepts } from './evidence';
import type { DisambiguationStrategy } from './strategy';
import { countTerms, fitTfIdf, weigh, type TermFrequencies, type Vector } from './vectors';

const MIN_LEAD = 0.01;
/**
 * In a long passage every description shares some words, so the winner also needs this score ratio.
 */
const MIN_RATIO = 2;
/** Longer passages are truncated for speed. Their topic is clear by then. */
const MAX_CHARACTERS = 50_000;
const WORDS_SHOWN = 3;

export function fitDescriptions(knowledgeBase: KnowledgeBase): TermFrequencies {
  return fitTfIdf(knowledgeBase.size, (concept) => termsOf(descriptionOf(knowledgeBase, concept)));
}

const modelOf = memoizeWeakly((knowledgeBase: KnowledgeBase) =>
  memoizeWeakly((frequencies: TermFrequencies) => ({
    vectorOf: memoize((concept: number) => {
      const terms = new Set(termsOf(descriptionOf(knowledgeBase, concept)));
      return weigh(frequencies, countTerms(terms));
    }),
    kindOf: memoize((concept: number) => termsOf(parentNames(knowledgeBase, concept).join(' '))),
  })),
);

/**
 * Selects the candidate whose description is most similar to the mention's context, by TF-IDF
 * cosine.
 */
export const gildaTfIdf: DisambiguationStrategy = {
  level: 'PROBABLE',
  hasScope: true,
  start({ work, passages, knowledgeBase, statistics }, { scope, threshold = MIN_LEAD }) {
    const { vectorOf, kindOf } = modelOf(knowledgeBase)(statistics.descriptionTerms);
    const ownTerms = memoize((words: string) => new Set(termsOf(words)));
    const contextOf = passages.summaries(scope, (drafts, { start, end }) => {
      const counts = countTerms(termsOf(work.text, start, Math.min(end, start + MAX_CHARACTERS)));
      // Adds the parent names of linked concepts: a text that mentions Saturn gets the term
      // "planet".
      const named = new Set(drafts.flatMap((draft) => settledConcepts(draft, knowledgeBase)));
      named.forEach((concept) => countTerms(kindOf(concept), counts));
      counts.forEach((count, term) => counts.set(term, 1 + Math.log(count)));
      return weigh(statistics.descriptionTerms, counts);
    });
    return ({ draft, candidates }) => {
      const context = contextOf(draft);
      const own = ownTerms(draft.words);
      const descriptions = candidates.map(({ index }) => vectorOf(index));
      const hasRivals = candidates.some(({ idSet }) => idSet !== candidates[0].idSet);
      const isTelling = (term: string) =>
        !own.has(term) && !(hasRivals && descriptions.every((other) => other.has(term)));
      const clues = descriptions.map((description) => cluesIn(context, description, isTelling));
      return {
        scores: clues.map((found) => found.reduce((sum, { weight }) => sum + weight, 0)),
        isClear: (best, rival) => best - rival >= threshold && best >= MIN_RATIO * rival,
        explain(winner) {
          const best = clues[candidates.indexOf(winner)].sort((a, b) => b.weight - a.weight);
          const words = best.slice(0, WORDS_SHOWN).map(({ term }) => `“${term}”`);
          return `The words and linked concepts of this ${scope} fit this concept best, by ${words.join(', ')}.`;
        },
      };
    };
  },
};

/** The terms that two vectors share, each with its contribution to their cosine. */
function cluesIn(context: Vector, description: Vector, isTelling: (term: string) => boolean) {
  const clues: { term: string; weight: number }[] = [];
  description.forEach((weight, term) => {
    const inContext = context.get(term);
    if (inContext !== undefined && isTelling(term)) {
      clues.push({ term, weight: weight * inContext });
    }
  });
  return clues;
}

function descriptionOf(knowledgeBase: KnowledgeBase, index: number): string {
  const { definition = '', labels, relations = [] } = knowledgeBase.conceptAt(index);
  return [
    definition,
    ...labels.map(({ text }) => text),
    ...parentNames(knowledgeBase, index),
    ...relations.map(({ target }) => knowledgeBase.get(target)?.name ?? ''),
  ].join(' ');
}

function parentNames(knowledgeBase: KnowledgeBase, index: number): string[] {
  return knowledgeBase.graph.parentsOf(index).map((parent) => knowledgeBase.conceptAt(parent).name);
}

/**
 * Normalises a word to a TF-IDF term. Returns '' for function words, numbers and single letters.
 */
const termOf = memoize((word: string) =>
  isFunctionWord(word) || /^(\d+|[a-z])$/.test(word) ? '' : singularOf(word),
);

function termsOf(text: string, from = 0, to = text.length): string[] {
  const terms: string[] = [];
  for (const reader = new WordReader(text, from, to); reader.next();) {
    const term = termOf(reader.folded());
    if (term !== '') {
      terms.push(term);
    }
  }
  return terms;
}
