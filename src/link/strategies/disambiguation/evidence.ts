import type { KnowledgeBase } from '../../../kb/knowledgeBase';
import { linkedIds } from '../../../model/mention';
import type { Draft } from '../../work';
import { GUESS } from '../selection';

/** The indexes of the concepts that a draft vouches for. Open drafts and guesses vouch for none. */
export function settledConcepts(draft: Draft, knowledgeBase: KnowledgeBase): number[] {
  if (draft.provenance?.strategy === GUESS || draft.status === 'REJECTED') {
    return [];
  }
  return linkedIds(draft)
    .map(knowledgeBase.indexOf)
    .filter((index) => index !== undefined);
}
