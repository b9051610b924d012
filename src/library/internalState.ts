// The internal state of the objects that the library returns, kept out of its public types.
import type { Linker } from '../link/linker';
import type { Document } from '../model/document';
import type { LinkerSettings } from '../workspace/config/linkerSettings';
import type { KnownDocuments } from '../workspace/learning/learningTexts';
import type { LinkingVocabulary } from '../workspace/vocabulary/vocabulary';
import type { Problem } from '../util/problems';

export interface KnowledgeBaseState {
  vocabulary: LinkingVocabulary;
  settings: LinkerSettings;
  trainedOn: KnownDocuments;
  /** The problems met in loading. They affect every score that uses this knowledge base. */
  problems: Problem[];
  /** The linker with the project's embeddings. The first call of `annotate` sets it. */
  linker?: Linker;
}

export const states = new WeakMap<object, KnowledgeBaseState>();

export function stateOf(knowledgeBase: object): KnowledgeBaseState {
  const found = states.get(knowledgeBase);
  if (!found) {
    throw new TypeError('Expected a knowledge base from loadKnowledgeBase');
  }
  return found;
}

/** The documents and mentions that `annotate` returned for texts that the linker was trained on. */
const seenInTraining = new WeakSet<object>();

export function markAsSeenInTraining(document: Document): void {
  [document, ...document.mentions].forEach((part) => seenInTraining.add(part));
}

/**
 * Checks the mentions too, since a program may have copied the document or filtered its mentions.
 */
export function wasSeenInTraining(document: Document): boolean {
  return (
    seenInTraining.has(document) || document.mentions.some((mention) => seenInTraining.has(mention))
  );
}
