import type { Concept } from '../../../kb/concept';
import type { DisambiguationStrategy } from './strategy';

/** Prefers the candidate with the most statements in the knowledge base, a proxy for popularity. */
export const annotationLevel: DisambiguationStrategy = {
  start: () => (question) => ({
    scores: question.candidates.map(({ concept }) => countStatements(concept)),
    isClear: () => question.candidates.length > 1,
    explain: () => 'The knowledge base says more about this concept than about the others.',
  }),
};

function countStatements(concept: Concept): number {
  const { labels, parents, relations = [], alternativeIds, crossReferences } = concept;
  const lists = [labels, parents, relations, alternativeIds, crossReferences];
  return lists.reduce((sum, { length }) => sum + length, concept.definition ? 1 : 0);
}
