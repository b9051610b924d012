import { contains, extent } from '../../text/span';
import { counted } from '../../util/strings';
import type { Annotation } from '../annotations';
import type { Finding, Rule } from './finding';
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

export const partialMatch: Rule = (finding) => {
  const gold = finding.gold ?? finding.neighbour;
  const system = finding.system ?? finding.neighbour;
  if (finding.scope !== 'mention' || !gold || !system) {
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
    // Where the gold marks diseases and the like, a phrase in lower case is nothing unusual.
    const isCommon = usage.marksNames || !words.includes(' ');
    return isCommon && `${quoted(words)} is in lower case, and the gold never marks it.`;
  }
  const unmarked = left.here + left.elsewhere;
  return (
    unmarked > here + elsewhere &&
    `${quoted(words)} is in lower case, and the gold leaves it unmarked ${unmarked} times.`
  );
};

/** For a wrong link with one concept on each side: whether `upper`'s is above `lower`'s. */
function isAbove(finding: Finding, upper: 'gold' | 'system', lower: 'gold' | 'system') {
  const { outcome, concepts } = finding;
  const ancestor = concepts.of(finding[upper]);
  const descendant = concepts.of(finding[lower]);
  return (
    outcome === 'wrong-link' &&
    ancestor &&
    descendant &&
    concepts.isAncestor(ancestor.id, descendant.id) &&
    `The ${lower}'s ${concepts.describe([descendant.id])} is a kind of ` +
      `the ${upper}'s ${concepts.describe([ancestor.id])}.`
  );
}

export const tooBroad: Rule = (finding) => isAbove(finding, 'system', 'gold');
export const tooNarrow: Rule = (finding) => isAbove(finding, 'gold', 'system');

/** Both sides' classes from one source, since two sources may name a class differently. */
function classesOf({ gold, system, concepts }: Finding): [string, string] | undefined {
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

export const crossType: Rule = (finding) => {
  const classes = finding.outcome === 'wrong-link' && classesOf(finding);
  return (
    classes &&
    !sharesClass(...classes) &&
    `${choiceOf(finding)}, and its class is ${classes[1]}, not ${classes[0]}.`
  );
};

export const sameType: Rule = (finding) => {
  const classes = finding.outcome === 'wrong-link' && classesOf(finding);
  return classes && `${choiceOf(finding)}, both of the class ${classes[0]}.`;
};

export const wrongConcept: Rule = (finding) =>
  finding.outcome === 'wrong-link' && `${choiceOf(finding)}.`;

function choiceOf({ gold, system, concepts }: Finding): string {
  const [right, chosen] = [gold, system].map((side) => concepts.describe(side?.ids ?? []));
  return `The system chose ${chosen} instead of ${right}`;
}

export const missedMention: Rule = (finding) =>
  finding.outcome === 'missing' &&
  `The system marked nothing at ${quoted(finding.words)}${namingOf(finding)}.`;

export const missedLink: Rule = (finding) =>
  finding.outcome === 'link-as-nil' &&
  `The system left ${quoted(finding.words)} without a concept${namingOf(finding)}.`;

/** Says whether a synonym would have helped. */
function namingOf({ gold, words, concepts }: Finding): string {
  const concept = concepts.of(gold);
  if (!concept || words === '') {
    return '';
  }
  const relation = concepts.isLabel(words, [concept.id]) ? 'a name' : 'not among the names';
  return `, which is ${relation} of ${concepts.describe([concept.id])}`;
}

export function anomaly({ gold, system, words, concepts }: Finding): string {
  const answer = concepts.describe(system?.ids ?? []);
  const right = gold ? 'no concept' : 'no mention';
  return `The system took ${quoted(words)} for ${answer}, where the gold has ${right}.`;
}
