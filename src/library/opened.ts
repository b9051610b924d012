// What stands behind each knowledge base that a program holds, out of that program's reach.
import type { Linker } from '../link/linker';
import type { Document } from '../model/document';
import type { LinkerSettings } from '../workspace/config/linkerSettings';
import type { KnownDocuments } from '../workspace/learning/learningTexts';
import type { LinkingVocabulary } from '../workspace/vocabulary/vocabulary';
import type { Problem } from '../util/problems';

export interface Opened {
  vocabulary: LinkingVocabulary;
  settings: LinkerSettings;
  learntFrom: KnownDocuments;
  /** Those of loading it, which bear on every score that it takes part in. */
  problems: Problem[];
  /** With the project's embeddings, once it has annotated a text. */
  linker?: Linker;
}

export const opened = new WeakMap<object, Opened>();

export function openedAs(knowledgeBase: object): Opened {
  const found = opened.get(knowledgeBase);
  if (!found) {
    throw new TypeError('Expected a knowledge base from loadKnowledgeBase');
  }
  return found;
}

/** The results of `annotate`, and their mentions, whose text the linker had learnt from. */
const rehearsed = new WeakSet<object>();

export function markAsRehearsed(document: Document): void {
  [document, ...document.mentions].forEach((part) => rehearsed.add(part));
}

/** A program may have copied the document, or filtered its mentions. */
export function isRehearsed(document: Document): boolean {
  return rehearsed.has(document) || document.mentions.some((mention) => rehearsed.has(mention));
}
