// Cause rules for a gold mention that the system does not find, or leaves without a concept.
import { canonicalId } from '../../kb/idRules';
import { counted } from '../../util/strings';
import { isDefinedAbbreviation } from './abbreviations';
import type { Rule, RuleInput } from './ruleInput';
import { quoted } from './wording';

function isMiss({ outcome, shifted, neighbour }: RuleInput): boolean {
  return outcome === 'link-as-nil' || (outcome === 'missing' && !shifted && !neighbour);
}

export const classNotCovered: Rule = ({ outcome, shifted, gold, systemUsage }) => {
  const className = gold?.mention.className;
  return (
    outcome === 'missing' &&
    !shifted &&
    className !== undefined &&
    systemUsage.lacksClass(className) &&
    `The system has no mention of the class ${className} at all.`
  );
};

export const amongCandidates: Rule = ({ scope, gold, system, concepts }) => {
  const isRight = ({ id }: { id: string }) => canonicalId(id, concepts.rules) === gold?.ids[0];
  const place = system?.mention.meanings.findIndex(isRight) ?? -1;
  return (
    scope === 'link' &&
    gold?.ids.length === 1 &&
    place >= 0 &&
    `The system had ${concepts.describe(gold.ids)} as candidate number ${place + 1}, and did not choose it.`
  );
};

export const definedAbbreviation: Rule = (error) =>
  isMiss(error) &&
  isDefinedAbbreviation(error.subject.document, error.words) &&
  `The text defines ${quoted(error.words)} in brackets, and the system does not follow that.`;

export const missedRepeat: Rule = (error) => {
  const count = isMiss(error) ? error.systemUsage.linked(error.subject).here : 0;
  return (
    count > 0 &&
    `The system links ${quoted(error.words)} in ${counted(count, 'other place')} of this document.`
  );
};

export const wordForm: Rule = (error) => {
  const { words, subject, concepts } = error;
  const name = isMiss(error) && concepts.labelLike(words, subject.ids);
  return (
    name &&
    `${quoted(words)} is another form of ${quoted(name)}, a name of ${concepts.describe(subject.ids)}.`
  );
};

function isNeverLinked(error: RuleInput): boolean {
  const { here, elsewhere } = error.systemUsage.linked(error.subject);
  return isMiss(error) && error.words !== '' && here + elsewhere === 0;
}

export const missingSynonym: Rule = (error) => {
  const { words, subject, concepts } = error;
  return (
    isNeverLinked(error) &&
    concepts.of(subject) &&
    !concepts.isLabel(words, subject.ids) &&
    `${quoted(words)} is not among the names of ${concepts.describe(subject.ids)}, and the system never links it.`
  );
};

/** With fewer uses, that the system never links the words says no more than that it missed them. */
const MIN_USES = 3;

export const unknownWords: Rule = (error) => {
  const { words, subject, usage } = error;
  const { here, elsewhere } = usage.marked(usage.termAt(subject), subject.document.id);
  return (
    here + elsewhere >= MIN_USES &&
    isNeverLinked(error) &&
    `The gold marks ${quoted(words)} ${here + elsewhere} times, and the system never links it.`
  );
};
