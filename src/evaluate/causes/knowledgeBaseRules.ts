// Cause rules that blame the knowledge base.

import type { Concept } from '../../kb/concept';
import { keyOf } from '../../text/words';
import { areSpellings } from './idSpellings';
import type { Rule } from './ruleInput';
import { quoted, sharesClass } from './wording';

const NUMBER_OR_DATE = /^[\d\s.,:/–-]*\d$/;

export const badMapping: Rule = ({ system, words, concepts, scope, shifted }) =>
  scope !== 'type' &&
  !shifted &&
  NUMBER_OR_DATE.test(words) &&
  system &&
  concepts.isLabel(words, system.ids) &&
  `The knowledge base lists ${quoted(words)} as a name of ${concepts.describe(system.ids)}.`;

export const missingEntity: Rule = ({ gold, system, concepts, scope, shifted }) => {
  if (!gold || shifted || scope === 'type' || !concepts.covers(gold.mention.className)) {
    return undefined;
  }
  const lacking = gold.ids.filter((id) => !system?.ids.includes(id));
  const unknown = lacking.find((id) => !concepts.get(id));
  if (unknown !== undefined) {
    return `The knowledge base has neither ${unknown} nor a redirect from it.`;
  }
  const retired = lacking.find((id) => concepts.get(id)?.obsolete);
  return retired && `${concepts.describe([retired])} is obsolete, and no one concept replaces it.`;
};

export const unpopulatedEntity: Rule = ({ gold, concepts, scope, shifted }) => {
  const concept = concepts.of(gold);
  return (
    scope !== 'type' &&
    !shifted &&
    concept?.labels.length === 0 &&
    !concept.obsolete &&
    `The knowledge base has ${concept.id}, but no name by which to find it.`
  );
};

export const duplicateConcepts: Rule = ({ outcome, gold, system, concepts }) => {
  const right = concepts.of(gold);
  const chosen = concepts.of(system);
  if (outcome !== 'wrong-link' || !right || !system) {
    return undefined;
  }
  const both = `${concepts.describe(system.ids)} and ${concepts.describe([right.id])}`;
  if (chosen?.replacedBy.some((id) => concepts.get(id) === right)) {
    return `${chosen.id} is obsolete, and ${right.id} is one of the concepts that replace it.`;
  }
  if (refersTo(right, system.ids) || (chosen && refersTo(chosen, [right.id]))) {
    return `The knowledge base has a cross-reference between ${both}.`;
  }
  // Different things with the same name, such as two towns, have different parents or none.
  return (
    chosen &&
    keyOf(right.name) !== '' &&
    keyOf(right.name) === keyOf(chosen.name) &&
    right.parents.some((parent) => chosen.parents.includes(parent)) &&
    `${both} have the same name and the same parent.`
  );
};

/** Whether `ids` is a single id to which the concept has a cross-reference. */
export function refersTo({ crossReferences }: Concept, ids: readonly string[]): boolean {
  return ids.length === 1 && crossReferences.some((other) => areSpellings(other, ids[0]));
}

/**
 * Knowledge bases do not record when a concept was added, so a concept that the gold never uses is
 * assumed to be newer than the gold.
 */
export const knowledgeBaseChange: Rule = ({ outcome, gold, system, words, concepts }) =>
  outcome === 'nil-as-link' &&
  gold?.mention.link?.kind === 'nil' &&
  system &&
  concepts.isLabel(words, system.ids) &&
  !concepts.isInGold(system.ids[0]) &&
  `${quoted(words)} is a name of ${concepts.describe(system.ids)}, which the gold never uses, ` +
    'so the concept may be newer than the gold.';

export const wrongClassInKnowledgeBase: Rule = ({ scope, gold, system, concepts }) => {
  const concept = concepts.of(gold);
  const right = gold?.mention.className;
  if (scope !== 'type' || concept?.className === undefined || right === undefined) {
    return undefined;
  }
  const count = concepts.goldClasses.count(concept.id, right);
  return (
    count > 1 &&
    sharesClass(concept.className, system?.mention.className ?? '') &&
    `The knowledge base gives ${concepts.describe([concept.id])} the class ${concept.className}, ` +
      `and the gold gives it ${right} ${count} times.`
  );
};

export const noClassInKnowledgeBase: Rule = ({ scope, gold, concepts }) => {
  const concept = concepts.of(gold);
  return (
    scope === 'type' &&
    concepts.hasClasses &&
    concept &&
    concept.className === undefined &&
    `The knowledge base gives ${concepts.describe([concept.id])} no class.`
  );
};
