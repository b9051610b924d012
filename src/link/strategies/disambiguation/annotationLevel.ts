import type { Concept } from '../../../kb/concept';
import type { DisambiguationStrategy } from './strategy';

/** The candidate that the knowledge base says most about, as that is often the best known. */
export const annotationLevel: DisambiguationStrategy = {
  level: 'POSSIBLE',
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
