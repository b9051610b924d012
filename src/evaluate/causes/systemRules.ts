// Cause rules that blame the system.

import { contains, extent } from '../../text/span';
import { counted } from '../../util/strings';
import type { Pair } from '../align';
import type { Annotation } from '../annotations';
import type { Concepts } from './concepts';
import type { RuleInput, Rule } from './ruleInput';
import {
  isAbbreviation,
  isFunctionWord,
  isLowercased,
  quoted,
  sharesClass,
  wordsAt,
} from './wording';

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

export const partialMatch: Rule = (error) => {
  const gold = error.gold ?? error.neighbour;
  const system = error.system ?? error.neighbour;
  if (error.scope !== 'mention' || !gold || !system) {
    return undefined;
  }
  const relation = relationOf(gold, system);
  const link = gold.linkKey === system.linkKey ? 'the same link' : 'another link';
  const [right, marked] = [gold, system].map((side) => quoted(wordsAt(side)));
  return `The system's ${marked} ${relation} the gold's ${right}, with ${link}.`;
};

function relationOf(gold: Annotation, system: Annotation): string {
  const right = extent(gold.mention.spans);
  const marked = extent(system.mention.spans);
  if (contains(right, marked)) {
    return 'is a part of';
  }
  return contains(marked, right) ? 'goes beyond' : 'overlaps';
}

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
  `The link is right, but its class is ${gold?.mention.className}, ` +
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

export const wrongConcept: Rule = (error) =>
  error.outcome === 'wrong-link' && `${choiceOf(error)}.`;

function choiceOf({ gold, system, concepts }: RuleInput): string {
  const [right, chosen] = [gold, system].map((side) => concepts.describe(side?.ids ?? []));
  return `The system chose ${chosen} instead of ${right}`;
}

export const missedMention: Rule = (error) =>
  error.outcome === 'missing' &&
  `The system marked nothing at ${quoted(error.words)}${namingOf(error)}.`;

export const missedLink: Rule = (error) =>
  error.outcome === 'link-as-nil' &&
  `The system left ${quoted(error.words)} without a concept${namingOf(error)}.`;

/**
 * Returns a clause on whether the words are a name of the gold concept, which tells the reader
 * whether adding a synonym would help.
 */
function namingOf({ gold, words, concepts }: RuleInput): string {
  const concept = concepts.of(gold);
  if (!concept || words === '') {
    return '';
  }
  const relation = concepts.isLabel(words, [concept.id]) ? 'a name' : 'not among the names';
  return `, which is ${relation} of ${concepts.describe([concept.id])}`;
}

export function anomaly({ gold, system, words, concepts }: RuleInput): string {
  const answer = concepts.describe(system?.ids ?? []);
  const right = gold ? 'no concept' : 'no mention';
  return `The system took ${quoted(words)} for ${answer}, where the gold has ${right}.`;
}
