import type { KnowledgeBase } from '../../../kb/knowledgeBase';
import { memoizeWeakly, memoizeWords } from '../../../util/collections';
import { sensesOfLabel } from '../../candidates';
import type { Draft, Resources, Work } from '../../work';
import { idSetsOf } from '../idSets';
import { acceptedHitsFinder } from '../mapping/acceptedHits';
import type { Candidate, Question } from './strategy';

const idSetsOfLabelsIn = memoizeWeakly((knowledgeBase: KnowledgeBase) =>
  memoizeWords((words) => idSetsOf(sensesOfLabel(knowledgeBase, words))),
);

/** Returns a question for each unlinked draft that has candidates, in text order. */
export function questionsOf({ drafts }: Work, resources: Resources): Question[] {
  if (drafts.every(({ link }) => link)) {
    return [];
  }
  const { knowledgeBase } = resources;
  const acceptedHitsOf = acceptedHitsFinder(resources);
  const idSetsOfLabel = idSetsOfLabelsIn(knowledgeBase);
  const choicesOf = (draft: Draft): Candidate[] => {
    if (!draft.hits?.length) {
      return candidatesOf(draft, knowledgeBase, idSetsOfLabel(draft.words));
    }
    // Hits that no mapping strategy accepted are shown to the user, but never selected
    // automatically.
    const senses = acceptedHitsOf(draft)?.hits.map(({ sense }) => sense) ?? [];
    return candidatesOf(draft, knowledgeBase, idSetsOf(senses)).filter(({ index }) =>
      senses.some(({ concept }) => concept === index),
    );
  };
  return drafts
    .map((draft, position) => ({ draft, position, candidates: draft.link ? [] : choicesOf(draft) }))
    .filter(({ candidates }) => candidates.length > 0);
}

function candidatesOf(
  { meanings }: Draft,
  knowledgeBase: KnowledgeBase,
  setOf: (concept: number) => number,
): Candidate[] {
  return meanings
    .map(({ id }) => knowledgeBase.indexOf(id))
    .filter((index) => index !== undefined)
    .map((index) => ({ index, concept: knowledgeBase.conceptAt(index), idSet: setOf(index) }));
}
