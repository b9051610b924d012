import { elevantLabelOf } from '../../formats/elevant';
import { groupBy, sum } from '../../util/collections';
import { type Annotation, idsOfLink, NO_CONCEPT, spanKeyOf } from '../annotations';
import { isAlternativeLabel } from './elevantMatches';
import type { Evidence } from './evidence';
import type { SpanRef } from './spanIndex';
import type { Correction } from './types';
import {
  goldEvidence,
  linkEvidence,
  OTHER_DOCUMENT,
  type Phrase,
  goldWeightOf,
  SYSTEM,
  systemEvidence,
  weightOfOthers,
  type EvidenceItem,
} from './evidenceWeights';
import { isLowercased, quoted, sharesClass, wordsAt } from './wording';

// Finds suspected errors in the gold. Each possible correction is scored by weighing the evidence
// for it against the evidence for the gold as it is.

/** The gold starts with this weight, and the evidence for the gold is multiplied by it. */
const GOLD_BIAS = 2;
const MIN_SCORE = 0.3;

export interface SuspectedError {
  at: SpanRef;
  gold?: Annotation;
  correction: Correction;
  /** From 0 to 1. Above 0.5, the evidence for the correction outweighs that for the gold. */
  score: number;
  evidence: string;
}

interface Proposal {
  correction: Correction;
  evidenceItems: EvidenceItem[];
  against: number;
}

/** A gold mention, with the total weight of the evidence that it is right. */
interface GoldPhrase extends Phrase<Annotation> {
  goldWeight: number;
}

/**
 * Returns the suspected errors by `spanKey`, highest score first. They cover gold mentions and
 * spans that the gold may have missed.
 */
export function findSuspectedErrors(evidence: Evidence): Map<string, SuspectedError[]> {
  const suspectedErrors: SuspectedError[] = [];
  const addProposals = (proposals: Proposal[], at: SpanRef, gold?: Annotation) => {
    for (const { correction, evidenceItems, against } of proposals) {
      const support = sum(evidenceItems.map(({ weight }) => weight));
      const score = support / (support + GOLD_BIAS * (1 + against));
      if (score >= MIN_SCORE) {
        suspectedErrors.push({ at, gold, correction, score, evidence: sentenceOf(evidenceItems) });
      }
    }
  };
  for (const gold of evidence.gold.filter((one) => !isAlternativeLabel(one))) {
    const phrase = phraseAt(gold, evidence);
    const { words, term } = phrase;
    const goldPhrase = { at: gold, words, term, goldWeight: goldWeightOf(phrase, evidence) };
    for (const propose of [relink, respan, remove, reclass]) {
      addProposals(propose(goldPhrase, evidence), gold, gold);
    }
  }
  for (const gap of gaps(evidence)) {
    addProposals(add(phraseAt(gap, evidence), evidence), gap);
  }
  suspectedErrors.sort((a, b) => b.score - a.score);
  return groupBy(suspectedErrors, ({ at }) => at.spanKey);
}

function phraseAt<At extends SpanRef>(at: At, { usage }: Evidence): Phrase<At> {
  const words = wordsAt(at);
  return { at, words, term: usage.termOf(words) };
}

function sentenceOf(evidenceItems: EvidenceItem[]): string {
  const weighted = evidenceItems.filter(({ weight }) => weight > 0);
  const clauses = weighted.map(({ describe }) => describe()).join('; ');
  return `${clauses[0].toUpperCase()}${clauses.slice(1)}.`;
}

/**
 * Returns the links, other than `own` and NIL, that the gold gives this term elsewhere or that a
 * system gives this span.
 */
function rivalLinks({ at, term }: Phrase, own: string, { usage, votes }: Evidence): string[] {
  const links = usage.commonLinks(term, at.document.id).concat(votes.ranked(at.spanKey));
  const rivals = links.filter((link) => link !== NO_CONCEPT && link !== own);
  return rivals.length > 1 ? [...new Set(rivals)] : rivals;
}

function relink(gold: GoldPhrase, evidence: Evidence): Proposal[] {
  return rivalLinks(gold, gold.at.linkKey, evidence).map((link) => {
    const { byGold, bySystems, byName } = linkEvidence(gold, link, evidence);
    return {
      correction: { kind: 'relink', ids: idsOfLink(link) },
      evidenceItems: [byGold, bySystems, byName],
      against: gold.goldWeight,
    };
  });
}

function respan({ at: gold, term, goldWeight }: GoldPhrase, evidence: Evidence): Proposal[] {
  const { usage, votes } = evidence;
  const { document, mention, ids, linkKey } = gold;
  if (ids.length === 0 || mention.spans.length > 1 || elevantLabelOf(mention).children?.length) {
    return [];
  }
  return rivalSpans(gold, evidence)
    .map(({ mention: theirs, spanKey }) =>
      phraseAt({ document, mention: theirs, spanKey }, evidence),
    )
    .filter((other) => other.words === '' || other.term !== term)
    .map((other) => {
      const { byGold, byName } = linkEvidence(other, linkKey, evidence);
      const count = votes.count(other.at.spanKey, linkKey);
      const bySystems = systemEvidence(
        count,
        () => `marked ${quoted(other.words)} instead`,
        evidence,
      );
      // If the gold often includes these words in a longer mention, that is probably deliberate.
      const embeddedWeight = weightOfOthers(usage.embedded(other.term, document.id), other.words);
      return {
        correction: { kind: 'respan', spans: other.at.mention.spans },
        evidenceItems: [byGold, bySystems, byName],
        against: goldWeight + embeddedWeight,
      };
    });
}

/**
 * Returns other spans that overlap a gold mention and are either a gold term or a system mention.
 */
function rivalSpans(gold: Annotation, { usage, systemSpans }: Evidence): SpanRef[] {
  const bySystems = systemSpans.overlapping(gold).filter(({ spanKey }) => spanKey !== gold.spanKey);
  const nearby = [...usage.overlapped.overlapping(gold), ...bySystems];
  if (nearby.length === 0) {
    return [];
  }
  const rivals = new Map(nearby.map((other) => [other.spanKey, other]));
  // A span that the gold also annotates is a nested mention, not a better boundary.
  for (const { mention } of usage.mentions.overlapping(gold)) {
    if (mention !== gold.mention) {
      rivals.delete(spanKeyOf(gold.document.id, mention.spans));
    }
  }
  return [...rivals.values()];
}

function remove({ at: gold, words, term, goldWeight }: GoldPhrase, evidence: Evidence): Proposal[] {
  const { usage, systemSpans, systemCount } = evidence;
  if (words === '') {
    return [];
  }
  const uses = usage.leftOut(term, gold.document.id);
  const byGold = goldEvidence(uses, words, () => `leaves ${quoted(words)} unmarked`);
  const isStray =
    usage.marksNames && isLowercased(words) && systemSpans.overlapping(gold).length === 0;
  const byCase = {
    weight: isStray ? OTHER_DOCUMENT + systemCount * SYSTEM : 0,
    describe: () => `${quoted(words)} is in lower case in a gold of names, and no system marked it`,
  };
  return [{ correction: { kind: 'remove' }, evidenceItems: [byGold, byCase], against: goldWeight }];
}

function reclass({ at: { ids, mention } }: GoldPhrase, { concepts }: Evidence): Proposal[] {
  const own = mention.className;
  if (ids.length !== 1 || own === undefined) {
    return [];
  }
  const className = concepts.goldClasses.ranked(ids[0]).find((other) => !sharesClass(other, own));
  if (className === undefined) {
    return [];
  }
  const count = concepts.goldClasses.count(ids[0], className);
  const claim = () => `gives ${concepts.describe(ids)} the class ${className}`;
  return [
    {
      correction: { kind: 'reclass', className },
      evidenceItems: [goldEvidence({ here: 0, elsewhere: count }, '', claim)],
      against: concepts.goldClasses.count(ids[0], own) - 1,
    },
  ];
}

/** Returns the spans outside all gold mentions that are either a gold term or a system mention. */
function gaps({ usage, systemAnnotations }: Evidence): Iterable<SpanRef> {
  const extras = systemAnnotations.filter((one) => usage.mentions.overlapping(one).length === 0);
  return new Map([...extras, ...usage.unmarked].map((at) => [at.spanKey, at])).values();
}

function add(gap: Phrase, evidence: Evidence): Proposal[] {
  const { concepts, usage } = evidence;
  return rivalLinks(gap, NO_CONCEPT, evidence).map((link) => {
    const ids = idsOfLink(link);
    const { byGold, bySystems } = linkEvidence(gap, link, evidence);
    return {
      correction: { kind: 'add', ids, className: concepts.classOf(ids[0]) },
      // A match with a concept's name does not show that the guidelines want the words annotated.
      evidenceItems: [byGold, bySystems],
      against: weightOfOthers(usage.leftOut(gap.term, gap.at.document.id), gap.words),
    };
  });
}
