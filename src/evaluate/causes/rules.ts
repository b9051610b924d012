import type { RuleInput, Rule } from './ruleInput';
import * as gold from './goldRules';
import * as knowledgeBase from './knowledgeBaseRules';
import * as system from './systemRules';
import type { Cause, CauseClass, CauseName } from './types';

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
  ['DS', 'Generic Term', gold.genericTermInGold],
  ['KB', 'Missing Entity', knowledgeBase.missingEntity],
  ['KB', 'Unpopulated Entity', knowledgeBase.unpopulatedEntity],
  ['KB', 'KB Change', knowledgeBase.knowledgeBaseChange],
  ['KB', 'Wrong Type', knowledgeBase.wrongClassInKnowledgeBase],
  ['DS', 'Wrong Type', gold.wrongClassInGold],
  ['KB', 'No Type', knowledgeBase.noClassInKnowledgeBase],
  ['AN', 'Cross-Type Disambiguation', system.wrongClass],
  ['AN', 'Partial Match', system.partialMatch],
  ['AN', 'No Entity', system.noEntity],
  ['AN', 'Too Broad', system.tooBroad],
  ['AN', 'Too Narrow', system.tooNarrow],
  ['AN', 'Abbreviation Conflict', system.abbreviationConflict],
  ['AN', 'Generic Term', system.genericTerm],
  ['AN', 'Cross-Type Disambiguation', system.crossType],
  ['AN', 'Same Type', system.sameType],
  ['AN', 'Wrong Concept', system.wrongConcept],
  ['AN', 'Missed Mention', system.missedMention],
  ['AN', 'Missed Link', system.missedLink],
];

/** Returns the cause from the first rule that applies, or "Anomaly" if none does. */
export function suggestCause(error: RuleInput): Cause {
  for (const [causeClass, name, rule] of RULES) {
    const evidence = rule(error);
    if (evidence) {
      return { class: causeClass, name, evidence, confirmed: false };
    }
  }
  return { class: 'AN', name: 'Anomaly', evidence: system.anomaly(error), confirmed: false };
}
