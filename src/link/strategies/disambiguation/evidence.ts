import type { KnowledgeBase } from '../../../kb/knowledgeBase';
import { linkedIds } from '../../../model/mention';
import type { Draft } from '../../work';
import { GUESS } from '../selection';

/** The indexes of a draft's linked concepts, as evidence for other drafts. Guesses do not count. */
export function evidenceConcepts(draft: Draft, knowledgeBase: KnowledgeBase): number[] {
  if (draft.provenance?.strategy === GUESS || draft.status === 'REJECTED') {
    return [];
  }
  return linkedIds(draft)
    .map(knowledgeBase.indexOf)
    .filter((index) => index !== undefined);
}
