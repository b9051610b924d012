// Cause rules that blame the system.

import { counted } from '../../util/strings';
import type { Pair } from '../align';
import type { Concepts } from './concepts';
import type { RuleInput, Rule } from './ruleInput';
import { isAbbreviation, isFunctionWord, isLowercased, quoted, sharesClass } from './wording';

export const wrongCluster: Rule = ({ cluster }) =>
  cluster &&
  `Its cluster has ${counted(cluster.extra, 'mention')} too many, and lacks ${cluster.missing}.`;

export const unknownId: Rule = (error) =>
  error.scope !== 'type' && unknownIdOf(error, error.concepts);

/**
 * Returns the evidence that the system has made up an id. There is none if the knowledge base is
 * incomplete here: if it lacks the gold's concept too, or most concepts of the class.
 */
export function unknownIdOf({ gold, system }: Pair, concepts: Concepts): string | undefined {
  const id = system?.ids.find((each) => !concepts.get(each) && !concepts.isInGold(each));
  const className = (gold ?? system)?.mention.className;
  const knowsGold = gold?.ids.every((each) => concepts.get(each)) ?? true;
  if (id === undefined || !knowsGold || !concepts.isMeantFor(className)) {
    return undefined;
  }
  const namesakes = concepts.withName(id);
  return namesakes.length > 1
    ? `${quoted(id)} is no id, and is a name of ${counted(namesakes.length, 'concept')}, such as ${concepts.describe(namesakes.slice(0, 2))}.`
    : `The knowledge base has no concept with the id or name ${quoted(id)}.`;
}

export const severalConcepts: Rule = ({ outcome, gold, system, concepts }) =>
  outcome === 'wrong-link' &&
  gold &&
  system &&
  gold.ids.length > system.ids.length &&
  `The gold links the mention to ${counted(gold.ids.length, 'concept')}, and the system only to ${concepts.describe(system.ids)}.`;

export const noEntity: Rule = ({ outcome, words }) => {
  if (outcome !== 'extra' || words === '') {
    return undefined;
  }
  if (!/\p{L}/u.test(words)) {
    return `${quoted(words)} has no letter.`;
  }
  return isFunctionWord(words) && `${quoted(words)} is a function word.`;
};

export const abbreviationConflict: Rule = ({ scope, system, words, concepts }) =>
  scope !== 'type' &&
  system &&
  system.ids.length > 0 &&
  isAbbreviation(words) &&
  `${quoted(words)} looks like an abbreviation, and was taken for ${concepts.describe(system.ids)}.`;

export const genericTerm: Rule = ({ outcome, subject, words, usage }) => {
  if (outcome !== 'extra' || words === '' || !isLowercased(words)) {
    return undefined;
  }
  const { here, elsewhere } = usage.marked(usage.termAt(subject), subject.document.id);
  const left = usage.leftOut(usage.termAt(subject), subject.document.id);
  if (here + elsewhere === 0) {
    // If the gold annotates things like diseases, a lower-case phrase is normal.
    const isCommon = usage.marksNames || !words.includes(' ');
    return isCommon && `${quoted(words)} is in lower case, and the gold never marks it.`;
  }
  const unmarked = left.here + left.elsewhere;
  return (
    unmarked > here + elsewhere &&
    `${quoted(words)} is in lower case, and the gold leaves it unmarked ${unmarked} times.`
  );
};

/**
 * For a wrong link between single concepts, tests whether the concept of the `upper` side is an
 * ancestor of that of the `lower` side.
 */
function isAbove(error: RuleInput, upper: 'gold' | 'system', lower: 'gold' | 'system') {
  const { outcome, concepts } = error;
  const ancestor = concepts.of(error[upper]);
  const descendant = concepts.of(error[lower]);
  return (
    outcome === 'wrong-link' &&
    ancestor &&
    descendant &&
    concepts.isAncestor(ancestor.id, descendant.id) &&
    `The ${lower}'s ${concepts.describe([descendant.id])} is a kind of ` +
      `the ${upper}'s ${concepts.describe([ancestor.id])}.`
  );
}

export const tooBroad: Rule = (error) => isAbove(error, 'system', 'gold');
export const tooNarrow: Rule = (error) => isAbove(error, 'gold', 'system');

/**
 * Returns the gold's class and the system's from one source, because two sources may name a class
 * differently.
 */
function classesOf({ gold, system, concepts }: RuleInput): [string, string] | undefined {
  const sources: (string | undefined)[][] = [
    [concepts.of(gold)?.className, concepts.of(system)?.className],
    [gold?.mention.className, system?.mention.className],
    [gold?.mention.className, concepts.goldClasses.ranked(system?.ids[0] ?? '').at(0)],
  ];
  return sources.find((pair): pair is [string, string] => !pair.includes(undefined));
}

export const wrongClass: Rule = ({ scope, gold, system }) =>
  scope === 'type' &&
  `The ${gold?.mention.link ? 'link' : 'span'} is right, but its class is ${gold?.mention.className}, ` +
    `and the system gave ${system?.mention.className ?? 'none'}.`;

export const crossType: Rule = (error) => {
  const classes = error.outcome === 'wrong-link' && classesOf(error);
  return (
    classes &&
    !sharesClass(...classes) &&
    `${choiceOf(error)}, and its class is ${classes[1]}, not ${classes[0]}.`
  );
};

export const sameType: Rule = (error) => {
  const classes = error.outcome === 'wrong-link' && classesOf(error);
  return classes && `${choiceOf(error)}, both of the class ${classes[0]}.`;
};

export const siblingConcept: Rule = (error) => {
  const [right, chosen] = [error.gold, error.system].map((side) => error.concepts.of(side));
  return (
    error.outcome === 'wrong-link' &&
    right &&
    chosen &&
    error.concepts.areSiblings(right.id, chosen.id) &&
    `${choiceOf(error)}, which has the same parent.`
  );
};

export const namesake: Rule = (error) =>
  error.outcome === 'wrong-link' &&
  error.concepts.isName(error.words, error.system?.ids ?? []) &&
  `${choiceOf(error)}, and ${quoted(error.words)} is a name of the former.`;

function choiceOf({ gold, system, concepts }: RuleInput): string {
  const [right, chosen] = [gold, system].map((side) => concepts.describe(side?.ids ?? []));
  return `The system chose ${chosen} instead of ${right}`;
}
