import { keyOf } from '../text/words';
import type { KnowledgeBase } from './knowledgeBase';
import { findKey } from './packed';
import { allowsCase, type Sense } from './sense';

/**
 * Returns the ids of the concepts that have this name or synonym. A name is unambiguous if there is
 * one. Looser synonyms and generated variants count only if no concept has it as an exact one.
 */
export function conceptsNamed(name: string, knowledgeBase: KnowledgeBase): string[] {
  const key = findKey(knowledgeBase.compiled.labels.keys, keyOf(name));
  const senses = key === undefined ? [] : knowledgeBase.sensesOf(key);
  const isExact = ({ scope, origin }: Sense) =>
    origin !== 'generated' && (scope === 'name' || scope === 'exact');
  const inCase = senses.filter((sense) => allowsCase(sense, name));
  const best = [inCase.filter(isExact), inCase].find(({ length }) => length > 0) ?? [];
  return [...new Set(best.map(({ concept }) => knowledgeBase.conceptAt(concept).id))];
}
