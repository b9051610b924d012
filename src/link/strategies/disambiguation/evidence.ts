import type { KnowledgeBase } from '../../../kb/knowledgeBase';
import { linkedIds } from '../../../model/mention';
import type { Draft } from '../../work';
import { GUESS } from '../selection';

/** The indexes of the concepts that a draft vouches for. Open drafts and guesses vouch for none. */
export function settledConcepts(draft: Draft, knowledgeBase: KnowledgeBase): number[] {
  if (draft.provenance?.strategy === GUESS || draft.status === 'REJECTED') {
    return [];
  }
  return linkedIds(draft).flatMap((id) => knowledgeBase.indexOf(id) ?? []);
}

/** Makes something when a knowledge base first needs it, and keeps it as long as that lives. */
export function perKnowledgeBase<Value>(
  make: (knowledgeBase: KnowledgeBase) => Value,
): (knowledgeBase: KnowledgeBase) => Value {
  const made = new WeakMap<KnowledgeBase, Value>();
  return (knowledgeBase) => {
    const value = made.get(knowledgeBase) ?? make(knowledgeBase);
    made.set(knowledgeBase, value);
    return value;
  };
}
