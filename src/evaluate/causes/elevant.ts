import { elevantArticleOf, elevantLabelOf } from '../../formats/elevant';
import { compareMentions } from '../../model/mention';
import { groupBy } from '../../text/collections';
import { contains, extent, spansKey } from '../../text/span';
import { type Annotation, linkKey, type Sides } from '../annotations';
import { disambiguationCategories } from './elevantDisambiguation';
import { isOptional, isOtherReading, judge, type Match, matchDocument } from './elevantMatches';
import { distinct, type Evidence } from './evidence';
import { locationKey, SpanIndex } from './spanIndex';
import type { ElevantCategory, ElevantCounts, ElevantMode } from './types';
import { isAbbreviation, isLowercased, wordsAt } from './wording';

const PRONOUN =
  /^(i|my|me|myself|mine|we|our|us|ourselves|ours|you|your|yourself|yours|he|his|him|himself|she|her|hers|herself|it|its|itself|they|their|theirs|them|themselves)$/i;
const DETERMINER = /^(the|this|that|these|those|my|your|his|her|its|our|their) /i;
const EMPTY_REFERENCE = /^([Ii]ts?|[Tt]his|[Tt]hat)$/;

export interface ElevantResult {
  counts: Record<ElevantMode, ElevantCounts>;
  /** In IGNORED mode, by `locationKey`. */
  categories: Map<string, ElevantCategory[]>;
  /** The `locationKey` of each gold label whose other reading the system got right. */
  foundInParts: Set<string>;
}

/** Scores and sorts one system's errors as ELEVANT does. */
export function scoreLikeElevant(sides: Sides, evidence: Evidence): ElevantResult {
  // A child may have its parent's span and link, and is no repeat of it.
  const labels = [
    ...distinct(sides.gold.filter((one) => !isOtherReading(one))),
    ...distinct(sides.gold.filter(isOtherReading)),
  ];
  const gold = groupBy(labels, ({ document }) => document.id);
  const system = groupBy(distinct(sides.system), ({ document }) => document.id);
  const matches = [...new Set([...gold.keys(), ...system.keys()])].flatMap((id) =>
    matchDocument(gold.get(id) ?? [], system.get(id) ?? []).sort((a, b) =>
      compareMentions(a.subject.mention, b.subject.mention),
    ),
  );
  const ignored = categorize(matches, 'IGNORED', evidence);
  const required = categorize(matches, 'REQUIRED', evidence);
  const inParts = matches.filter(
    (match) => match.parts.length > 0 && judge(match, 'REQUIRED', 'linking').tp,
  );
  return {
    counts: {
      IGNORED: count(matches, 'IGNORED', ignored),
      REQUIRED: count(matches, 'REQUIRED', required),
    },
    categories: new Map([...ignored].map(([{ subject }, found]) => [locationKey(subject), found])),
    foundInParts: new Set(inParts.map(({ subject }) => locationKey(subject))),
  };
}

function count(
  matches: Match[],
  mode: ElevantMode,
  categorized: Map<Match, ElevantCategory[]>,
): ElevantCounts {
  const verdicts = matches.map((match) => judge(match, mode, 'linking'));
  const ofParts = matches.flatMap(({ parts }) => parts).map((part) => judge(part, mode, 'linking'));
  const categories: ElevantCounts['categories'] = {};
  for (const category of [...categorized.values()].flat()) {
    categories[category] = (categories[category] ?? 0) + 1;
  }
  return {
    truePositives: verdicts.filter(({ tp }) => tp).length,
    falsePositives: [...verdicts, ...ofParts].filter(({ fp }) => fp).length,
    falseNegatives: verdicts.filter(({ fn }) => fn).length,
    categories,
  };
}

/** What the categories of one match need to know of the others. */
interface Surroundings {
  mode: ElevantMode;
  evidence: Evidence;
  falseDetections: SpanIndex<Annotation>;
  labels: SpanIndex<Annotation>;
  goldHasNil: boolean;
  /** By document and link, the last match so far that names the concept. */
  antecedents: Map<string, Match>;
}

function categorize(matches: Match[], mode: ElevantMode, evidence: Evidence) {
  const subjects = (test: (match: Match) => boolean | undefined) =>
    new SpanIndex(
      matches.filter(test).map(({ subject }) => subject),
      (one) => one,
    );
  const around: Surroundings = {
    mode,
    evidence,
    falseDetections: subjects((match) => judge(match, mode, 'detection').fp),
    labels: subjects(
      ({ gold }) => gold && (mode === 'REQUIRED' || (gold.ids.length > 0 && !isOptional(gold))),
    ),
    goldHasNil: matches.some(({ gold }) => gold?.ids.length === 0),
    antecedents: new Map(),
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
    if (match.gold && !isReference(match)) {
      around.antecedents.set(antecedentKey(match.gold), match);
    }
  }
  return categorized;
}

function antecedentKey(gold: Annotation): string {
  return `${linkKey(gold)} ${gold.document.id}`;
}

function categoriesOf(match: Match, around: Surroundings): ElevantCategory[] {
  const { subject, system } = match;
  const found = isReference(match)
    ? referenceCategories(match, around)
    : nameCategories(match, around);
  const isMisplaced = (label: Annotation) =>
    locationKey(label) !== locationKey(subject) && isSameConcept(label, system);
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

/** Two NILs are the same only if they are spelled alike. */
function isSameConcept(a: Annotation | undefined, b: Annotation | undefined): boolean {
  if (!a || !b || linkKey(a) !== linkKey(b)) {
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

function referenceCategories(match: Match, { mode, antecedents }: Surroundings): ElevantCategory[] {
  const { fp, fn } = judge(match, mode, 'detection');
  if (fp) {
    return EMPTY_REFERENCE.test(wordsAt(match.subject)) ? ['COREFERENCE_FALSE_DETECTION'] : [];
  }
  if (fn) {
    return ['COREFERENCE_UNDETECTED'];
  }
  const antecedent = antecedents.get(antecedentKey(match.subject));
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
    locationKey(other) !== locationKey(gold) && contains(span, extent(other.mention.spans));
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
