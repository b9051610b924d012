import type { KnowledgeBase } from '../kb/knowledgeBase';
import { findKey } from '../kb/packed';
import { allowsCase, type Sense } from '../kb/sense';
import type { Mention } from '../model/mention';
import { collapseSpace } from '../text/strings';
import { keyOf, wordsOf } from '../text/words';
import { interpret } from './interpret';

/** What words that a person has marked may mean. Labels that are not looked for in texts count too. */
export function readingOf(
  knowledgeBase: KnowledgeBase,
  words: string,
): Omit<Mention, 'spans'> | undefined {
  const senses = sensesOfWords(knowledgeBase, words);
  return senses.length > 0 ? interpret(knowledgeBase, senses, words) : undefined;
}

export function sensesOfWords(knowledgeBase: KnowledgeBase, words: string): Sense[] {
  const key = findKey(knowledgeBase.compiled.labels.keys, keyOf(words));
  return key === undefined ? [] : knowledgeBase.sensesOf(key).filter((sense) => allowsCase(sense, words));
}

const CONJUNCTION = /,? (?:and\/or|and|or) |, |\//i;

/**
 * The concepts of a list that shares its last words, as "lung and liver cancer" does. There are none
 * unless every member is found.
 */
export function partsOf(knowledgeBase: KnowledgeBase, words: string): string[] {
  const members = collapseSpace(words).split(CONJUNCTION);
  const last = members[members.length - 1];
  const endings = wordsOf(last)
    .slice(1)
    .map(({ start }) => ` ${last.slice(start)}`);
  const ids = members.map((member, index) =>
    (index < members.length - 1 ? [...endings, ''] : [''])
      .map((ending) => readingOf(knowledgeBase, member + ending)?.meanings[0].id)
      .find((id) => id !== undefined),
  );
  const found = ids.filter((id) => id !== undefined);
  const distinct = [...new Set(found)];
  return found.length === ids.length && distinct.length > 1 ? distinct : [];
}
