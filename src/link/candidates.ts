import type { KnowledgeBase } from '../kb/knowledgeBase';
import { findKey } from '../kb/packed';
import { allowsCase, type Sense } from '../kb/sense';
import type { Mention } from '../model/mention';
import { memoizeWeakly, memoizeWords } from '../util/collections';
import { keyOf } from '../text/words';
import { spell, unfoldings } from './coordinations';
import { interpret } from './interpret';

/** What words that a person has marked may mean. Labels that are not looked for in texts count too. */
export function interpretWords(
  knowledgeBase: KnowledgeBase,
  words: string,
): Omit<Mention, 'spans'> | undefined {
  const senses = sensesOfWords(knowledgeBase, words);
  return senses.length > 0 ? interpret(knowledgeBase, senses, words) : undefined;
}

/** Several steps ask for the same words, and the same phrases come up in text after text. */
const keysIn = memoizeWeakly(({ compiled }: KnowledgeBase) =>
  memoizeWords((words) => findKey(compiled.labels.keys, keyOf(words))),
);

/** The senses of the label that some words fold to, whatever their case. */
export function sensesOfLabel(knowledgeBase: KnowledgeBase, words: string): Sense[] {
  const key = keysIn(knowledgeBase)(words);
  return key === undefined ? [] : knowledgeBase.sensesOf(key);
}

export function sensesOfWords(knowledgeBase: KnowledgeBase, words: string): Sense[] {
  return sensesOfLabel(knowledgeBase, words).filter((sense) => allowsCase(sense, words));
}

export function isCurated(knowledgeBase: KnowledgeBase, words: string): boolean {
  const { kinds } = knowledgeBase.compiled.labels;
  const isCuratedKind = ({ origin }: Pick<Sense, 'origin'>) => origin === 'curated';
  // Most vocabularies have no curated label, and the words then need no looking up.
  return kinds.some(isCuratedKind) && sensesOfWords(knowledgeBase, words).some(isCuratedKind);
}

/** The concepts of a list such as "lung and liver cancer". There are none unless every member is found. */
export function partsOf(knowledgeBase: KnowledgeBase, words: string): string[] {
  for (const members of unfoldings(words)) {
    const ids = members.flatMap(
      (pieces) => interpretWords(knowledgeBase, spell(words, pieces))?.meanings[0].id ?? [],
    );
    if (ids.length === members.length && new Set(ids).size > 1) {
      return [...new Set(ids)];
    }
  }
  return [];
}
