import type { KnowledgeBase } from '../kb/knowledgeBase';
import { findKey } from '../kb/packed';
import { allowsCase } from '../kb/sense';
import type { Mention } from '../model/mention';
import { keyOf } from '../text/words';
import { interpret } from './interpret';

/** What words that a person has marked may mean. Labels that are not looked for in texts count too. */
export function readingOf(
  knowledgeBase: KnowledgeBase,
  words: string,
): Omit<Mention, 'spans'> | undefined {
  const key = findKey(knowledgeBase.compiled.labels.keys, keyOf(words));
  const senses = key === undefined ? [] : knowledgeBase.sensesOf(key);
  const fitting = senses.filter((sense) => allowsCase(sense, words));
  return fitting.length > 0 ? interpret(knowledgeBase, fitting, words) : undefined;
}
