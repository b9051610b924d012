// What stands behind each knowledge base that a program holds, out of that program's reach.
import type { LinkingVocabulary } from '../project/vocabulary';

export const opened = new WeakMap<object, LinkingVocabulary>();

export function vocabularyOf(knowledgeBase: object): LinkingVocabulary {
  const vocabulary = opened.get(knowledgeBase);
  if (!vocabulary) {
    throw new TypeError('Expected a knowledge base from loadKnowledgeBase');
  }
  return vocabulary;
}
