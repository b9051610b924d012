import type { Concept } from '../../../kb/concept';
import type { KnowledgeBase } from '../../../kb/knowledgeBase';
import { findKey } from '../../../kb/packed';
import { memoize, memoizeWeakly } from '../../../util/collections';
import { keyOf } from '../../../text/words';
import { compileRule, type Rule } from './compile';
import { RuleError } from './values';

const IDS_SHOWN = 3;

/** Returns a cached lookup from a concept's index to its compiled rule, or to the rule's error. */
export const rulesOf = memoizeWeakly((knowledgeBase: KnowledgeBase) => {
  const lookUp = memoize((name: string) => theConceptNamed(knowledgeBase, name));
  return memoize((index: number): { rule?: Rule; fault?: string } => {
    const { id, name, rule } = knowledgeBase.conceptAt(index);
    try {
      return rule === undefined ? {} : { rule: compileRule(rule, lookUp) };
    } catch (error) {
      if (!(error instanceof RuleError)) {
        throw error;
      }
      const concept = name === '' ? id : `${name} (${id})`;
      return { fault: `the rule of ${concept} is left out: ${error.message}` };
    }
  });
});

/** An error message that names the concept if its rule is invalid, and otherwise undefined. */
export function faultOfRule(knowledgeBase: KnowledgeBase, id: string): string | undefined {
  const index = knowledgeBase.indexOf(id);
  return index === undefined ? undefined : rulesOf(knowledgeBase)(index).fault;
}

function theConceptNamed(knowledgeBase: KnowledgeBase, name: string): number {
  const found = name === '' ? [] : conceptsNamed(knowledgeBase, name);
  if (found.length === 0) {
    throw new RuleError(`no concept has the name or id "${name}"`);
  }
  if (found.length > 1) {
    const ids = found.slice(0, IDS_SHOWN).map((index) => knowledgeBase.conceptAt(index).id);
    throw new RuleError(
      `"${name}" can mean ${found.length} concepts, such as ${ids.join(', ')}; write an id`,
    );
  }
  return found[0];
}

/** Looks up by id, then by whole label, then by a substring of an id, name or label. */
function conceptsNamed(knowledgeBase: KnowledgeBase, name: string): number[] {
  const byId = knowledgeBase.indexOf(name);
  if (byId !== undefined) {
    return [byId];
  }
  const byLabel = conceptsLabelled(knowledgeBase, name);
  return byLabel.length > 0 ? byLabel : conceptsWithPart(knowledgeBase, name);
}

/** Labels with exactly this spelling take precedence over labels that only have the same key. */
function conceptsLabelled(knowledgeBase: KnowledgeBase, label: string): number[] {
  const key = findKey(knowledgeBase.compiled.labels.keys, keyOf(label));
  const senses = key === undefined ? [] : knowledgeBase.sensesOf(key);
  const spelt = senses.filter(({ text }) => text === label);
  const best = spelt.length > 0 ? spelt : senses;
  return [...new Set(best.map(({ concept }) => concept))];
}

function conceptsWithPart(knowledgeBase: KnowledgeBase, part: string): number[] {
  const containing = knowledgeBase.conceptsContaining(part);
  const tests = [
    (concept: Concept) => concept.id.includes(part),
    (concept: Concept) => concept.name.includes(part),
    (concept: Concept) => concept.labels.some(({ text }) => text.includes(part)),
  ];
  const results = tests.map((test) => containing.filter((at) => test(knowledgeBase.conceptAt(at))));
  return results.find((found) => found.length > 0) ?? [];
}
