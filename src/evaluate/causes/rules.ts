import type { RuleInput, Rule } from './ruleInput';
import * as gold from './goldRules';
import * as knowledgeBase from './knowledgeBaseRules';
import * as miss from './missRules';
import * as span from './spanRules';
import * as system from './systemRules';
import type { Cause, CauseClass, CauseName } from './types';
import { quoted, wordsAt } from './wording';

type Entry = { [Class in CauseClass]: [Class, CauseName<Class>, Rule] }[CauseClass];

/** The first rule that applies gives the cause, so rules with stronger evidence come first. */
const RULES: Entry[] = [
  ['NC', 'Wrong Cluster', system.wrongCluster],
  ['NE', 'Allowed Alternative', gold.allowedAlternative],
  ['NE', 'Same Answer', gold.sameButForPunctuation],
  ['DS', 'UTF-8 Issue', gold.damagedId],
  ['SC', 'Redirects and Multiple URIs', gold.respelledId],
  ['NE', 'Same Answer', gold.sameButForCase],
  ['DS', 'Different Language', gold.otherLanguage],
  ['DS', 'Redirects and Multiple URIs', gold.aliasInGold],
  ['KB', 'Redirects and Multiple URIs', knowledgeBase.duplicateConcepts],
  ['AN', 'Id Not in the Knowledge Base', system.unknownId],
  ['KB', 'Bad Mapping', knowledgeBase.badMapping],
  ['DS', 'Wrong Annotation', gold.disambiguationPage],
  ['DS', 'Wrong Annotation', gold.wrongAnnotation],
  ['DS', 'Missing Annotation', gold.missingAnnotation],
  ['DS', 'Missing Annotation', gold.unmarkedName],
  ['DS', 'Generic Term', gold.genericTermInGold],
  ['AN', 'Class Not Covered', miss.classNotCovered],
  ['KB', 'Missing Entity', knowledgeBase.missingEntity],
  ['KB', 'Unpopulated Entity', knowledgeBase.unpopulatedEntity],
  ['KB', 'KB Change', knowledgeBase.knowledgeBaseChange],
  ['KB', 'Wrong Type', knowledgeBase.wrongClassInKnowledgeBase],
  ['DS', 'Wrong Type', gold.wrongClassInGold],
  ['KB', 'No Type', knowledgeBase.noClassInKnowledgeBase],
  ['AN', 'Cross-Type Disambiguation', system.wrongClass],
  ['AN', 'Gapped Mention', span.gappedMention],
  ['AN', 'Nested Mention', span.nestedMention],
  ['AN', 'Part of a Name', span.partOfName],
  ['AN', 'Split Mention', span.splitMention],
  ['AN', 'Joined Mentions', span.joinedMentions],
  ['AN', 'Inside a Word', span.insideWord],
  ['AN', 'Dropped Modifier', span.droppedModifier],
  ['AN', 'Cut Short', span.cutShort],
  ['AN', 'Added Words', span.addedWords],
  ['AN', 'Several Concepts', system.severalConcepts],
  ['AN', 'No Entity', system.noEntity],
  ['AN', 'Too Broad', system.tooBroad],
  ['AN', 'Too Narrow', system.tooNarrow],
  ['AN', 'Abbreviation Conflict', system.abbreviationConflict],
  ['AN', 'Candidate Not Chosen', miss.amongCandidates],
  ['AN', 'Generic Term', system.genericTerm],
  ['AN', 'Cross-Type Disambiguation', system.crossType],
  ['AN', 'Sibling Concept', system.siblingConcept],
  ['AN', 'Namesake', system.namesake],
  ['AN', 'Same Type', system.sameType],
  ['AN', 'Missed Repeat', miss.missedRepeat],
  ['AN', 'Defined Abbreviation', miss.definedAbbreviation],
  ['AN', 'Word Form', miss.wordForm],
  ['KB', 'Missing Synonym', miss.missingSynonym],
  ['AN', 'Unknown Words', miss.unknownWords],
];

/** Returns the cause from the first rule that applies. */
export function suggestCause(error: RuleInput): Cause {
  for (const [causeClass, name, rule] of RULES) {
    const evidence = rule(error);
    if (evidence) {
      return { class: causeClass, name, evidence, confirmed: false };
    }
  }
  return noCause(whatHappened(error));
}

/** `evidence` says only what the two sides did. */
export function noCause(evidence: string): Cause {
  return { class: 'UN', name: 'No Cause Found', evidence, confirmed: false };
}

function whatHappened({ gold, system, words, concepts, neighbour }: RuleInput): string {
  const [right, chosen] = [gold, system].map((side) => concepts.describe(side?.ids ?? []));
  if (!system) {
    return `The system marked ${neighbour ? quoted(wordsAt(neighbour)) : 'nothing'} at ${quoted(words)}.`;
  }
  if (gold && gold.spanKey !== system.spanKey) {
    return `The system marked ${quoted(wordsAt(system))} instead of ${quoted(words)}.`;
  }
  return `The system took ${quoted(words)} for ${chosen}, where the gold has ${gold ? right : 'no such mention'}.`;
}
