// Sorts errors into ELEVANT's categories.

import { elevantArticleOf, elevantLabelOf } from '../../formats/elevant';
import { contains, extent, spansKey } from '../../text/span';
import type { Annotation } from '../annotations';
import { disambiguationCategories } from './elevantDisambiguation';
import { isOptional, judge, type Match } from './elevantMatches';
import type { Evidence } from './evidence';
import { SpanIndex } from './spanIndex';
import type { ElevantCategory, ElevantMode } from './types';
import { isAbbreviation, isLowercased, wordsAt } from './wording';

const PRONOUN =
  /^(i|my|me|myself|mine|we|our|us|ourselves|ours|you|your|yourself|yours|he|his|him|himself|she|her|hers|herself|it|its|itself|they|their|theirs|them|themselves)$/i;
const DETERMINER = /^(the|this|that|these|those|my|your|his|her|its|our|their) /i;
const EMPTY_REFERENCE = /^([Ii]ts?|[Tt]his|[Tt]hat)$/;

interface Setting {
  mode: ElevantMode;
  evidence: Evidence;
  goldHasNil: boolean;
}

/** What categorising one match needs to know about the rest of its document. */
interface Surroundings extends Setting {
  falseDetections: SpanIndex<Annotation>;
  labels: SpanIndex<Annotation>;
  /** Returns the last earlier match that mentions the same concept by name. */
  antecedentOf: (reference: Match) => Match | undefined;
}

/**
 * Returns the ELEVANT categories of each error in one document. `matches` must be in text order.
 */
export function categorize(matches: Match[], setting: Setting): Map<Match, ElevantCategory[]> {
  const { mode, evidence, goldHasNil } = setting;
  const subjects = (test: (match: Match) => boolean | undefined) =>
    new SpanIndex(matches.filter(test).map(({ subject }) => subject));
  let antecedents: Map<Match, Match | undefined> | undefined;
  const around: Surroundings = {
    mode,
    evidence,
    goldHasNil,
    falseDetections: subjects((match) => judge(match, mode, 'detection').fp),
    labels: subjects(
      ({ gold }) => gold && (mode === 'REQUIRED' || (gold.ids.length > 0 && !isOptional(gold))),
    ),
    // Computed lazily, because most documents have no coreferring mention.
    antecedentOf: (reference) => (antecedents ??= antecedentsOf(matches)).get(reference),
  };
  const categorized = new Map<Match, ElevantCategory[]>();
  for (const match of matches) {
    const { fp, fn } = judge(match, mode, 'linking');
    if (fp || fn) {
      categorized.set(match, categoriesOf(match, around));
    }
    for (const part of match.parts.filter((one) => judge(one, mode, 'detection').fp)) {
      categorized.set(part, categoriesOf(part, around));
    }
  }
  return categorized;
}

function antecedentsOf(matches: Match[]): Map<Match, Match | undefined> {
  const antecedents = new Map<Match, Match | undefined>();
  const lastNamed = new Map<string, Match>();
  for (const match of matches.filter(({ gold }) => gold)) {
    const { linkKey } = match.subject;
    if (isReference(match)) {
      antecedents.set(match, lastNamed.get(linkKey));
    } else {
      lastNamed.set(linkKey, match);
    }
  }
  return antecedents;
}

function categoriesOf(match: Match, around: Surroundings): ElevantCategory[] {
  const { subject, system } = match;
  const found = isReference(match)
    ? referenceCategories(match, around)
    : nameCategories(match, around);
  const isMisplaced = (label: Annotation) =>
    label.spanKey !== subject.spanKey && isSameConcept(label, system);
  if (
    judge(match, around.mode, 'detection').fp &&
    around.labels.overlapping(subject).some(isMisplaced)
  ) {
    found.push('NER_FP_WRONG_SPAN');
  }
  const { hyperlinks = [] } = elevantArticleOf(subject.document);
  if (hyperlinks.some((link) => spansKey([link]) === spansKey(subject.mention.spans))) {
    found.push('HYPERLINK_WRONG');
  }
  return found;
}

/** Two NILs count as the same only if the file wrote them the same way, such as "Unknown1". */
function isSameConcept(a: Annotation | undefined, b: Annotation | undefined): boolean {
  if (!a || !b || a.linkKey !== b.linkKey) {
    return false;
  }
  return elevantLabelOf(a.mention).unknown === elevantLabelOf(b.mention).unknown;
}

function isReference({ gold, subject }: Match): boolean {
  const words = wordsAt(subject);
  const rest = words.replace(DETERMINER, '');
  const looksLikeOne =
    (PRONOUN.test(words) && !isAbbreviation(words)) || (rest !== words && /^\P{Lu}/u.test(rest));
  return (gold && elevantLabelOf(gold.mention).coref) ?? looksLikeOne;
}

function referenceCategories(
  match: Match,
  { mode, antecedentOf }: Surroundings,
): ElevantCategory[] {
  const { fp, fn } = judge(match, mode, 'detection');
  if (fp) {
    return EMPTY_REFERENCE.test(wordsAt(match.subject)) ? ['COREFERENCE_FALSE_DETECTION'] : [];
  }
  if (fn) {
    return ['COREFERENCE_UNDETECTED'];
  }
  const antecedent = antecedentOf(match);
  if (!antecedent) {
    return [];
  }
  return isSameConcept(antecedent.system, match.system)
    ? ['COREFERENCE_REFERENCE_WRONGLY_DISAMBIGUATED']
    : ['COREFERENCE_WRONG_MENTION_REFERENCED'];
}

function nameCategories(match: Match, around: Surroundings): ElevantCategory[] {
  const detection = judge(match, around.mode, 'detection');
  if (detection.fn) {
    return [undetected(match.subject, around)];
  }
  if (detection.fp) {
    return [falselyDetected(match, around)];
  }
  const { fp, fn } = judge(match, around.mode, 'linking');
  return fp && fn && match.gold && match.system
    ? disambiguationCategories(match.gold, match.system, around.evidence)
    : [];
}

function undetected(gold: Annotation, { falseDetections }: Surroundings): ElevantCategory {
  const words = wordsAt(gold);
  if (words !== '' && isLowercased(words)) {
    return 'NER_FN_LOWERCASED';
  }
  const span = extent(gold.mention.spans);
  const others = falseDetections.overlapping(gold);
  const isPart = (other: Annotation) =>
    other.spanKey !== gold.spanKey && contains(span, extent(other.mention.spans));
  if (others.some(isPart)) {
    return 'NER_FN_PARTIALLY_INCLUDED';
  }
  return others.length > 0 ? 'NER_FN_PARTIAL_OVERLAP' : 'NER_FN_OTHER';
}

function falselyDetected({ gold, subject }: Match, around: Surroundings): ElevantCategory {
  const words = wordsAt(subject);
  const standsAlone = around.labels.overlapping(subject).length === 0;
  if (words !== '' && isLowercased(words)) {
    return standsAlone ? 'NER_FP_LOWERCASED' : 'NER_FP_OTHER';
  }
  const isUnknown = gold ? gold.ids.length === 0 : standsAlone && !around.goldHasNil;
  return isUnknown ? 'NER_FP_GROUNDTRUTH_UNKNOWN' : 'NER_FP_OTHER';
}
