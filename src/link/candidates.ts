import type { KnowledgeBase } from '../kb/knowledgeBase';
import { findKey } from '../kb/packed';
import { allowsCase, type Sense } from '../kb/sense';
import type { Mention } from '../model/mention';
import { memoizeWeakly, memoizeWords } from '../util/collections';
import { keyOf } from '../text/words';
import { sensesOfTermVariant, type LabelLookup } from './approximate/labels';
import { joinPieces, expansionsOf } from './coordinations';
import { interpret } from './interpret';

/**
 * Looks up the candidates for a text that is known to be a mention. `linkOnly` labels count too.
 */
export function interpretWords(
  knowledgeBase: KnowledgeBase,
  words: string,
): Omit<Mention, 'spans'> | undefined {
  const senses = sensesOfWords(knowledgeBase, words);
  return senses.length > 0 ? interpret(knowledgeBase, senses, words) : undefined;
}

/** Caches key lookups, since the same phrases recur across steps and documents. */
const keysIn = memoizeWeakly(({ compiled }: KnowledgeBase) =>
  memoizeWords((words) => findKey(compiled.labels.keys, keyOf(words))),
);

/** The senses of the label that has the same key as `words`, ignoring case sensitivity. */
export function sensesOfLabel(knowledgeBase: KnowledgeBase, words: string): Sense[] {
  const key = keysIn(knowledgeBase)(words);
  return key === undefined ? [] : knowledgeBase.sensesOf(key);
}

/** Like `sensesOfLabel`, but without the symbols whose case does not match. */
export function sensesOfWords(knowledgeBase: KnowledgeBase, words: string): Sense[] {
  return sensesOfLabel(knowledgeBase, words).filter((sense) => allowsCase(sense, words));
}

/** The senses of the label that the words are, or else of those that they are a term variant of. */
export function sensesOfPhrase(lookup: LabelLookup, words: string): Sense[] {
  const senses = sensesOfWords(lookup.knowledgeBase, words);
  return senses.length > 0
    ? senses
    : sensesOfTermVariant(lookup, lookup.labelSearch.stemsOf(words));
}

/** Whether a text is a label that was added by an override. */
export function isCurated(knowledgeBase: KnowledgeBase, words: string): boolean {
  const { kinds } = knowledgeBase.compiled.labels;
  const isCuratedKind = ({ origin }: Pick<Sense, 'origin'>) => origin === 'curated';
  // Most vocabularies have no curated labels, and then the lookup is skipped.
  return kinds.some(isCuratedKind) && sensesOfWords(knowledgeBase, words).some(isCuratedKind);
}

/**
 * The concept ids of a coordination such as "lung and liver cancer". Empty unless all members are
 * labels.
 */
export function partsOf(knowledgeBase: KnowledgeBase, words: string): string[] {
  for (const members of expansionsOf(words)) {
    const ids = members.flatMap(
      (pieces) => interpretWords(knowledgeBase, joinPieces(words, pieces))?.meanings[0].id ?? [],
    );
    if (ids.length === members.length && new Set(ids).size > 1) {
      return [...new Set(ids)];
    }
  }
  return [];
}
