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

// Each doubt about the gold is a vote: witnesses for a correction against those for the gold.

/** The gold starts with this much credit, and each witness for it counts this many times. */
const GOLD_BIAS = 2;
const MIN_SCORE = 0.3;

export interface SuspectedError {
  at: SpanRef;
  gold?: Annotation;
  correction: Correction;
  /** Above a half, the witnesses outweigh the gold. */
  score: number;
  evidence: string;
}

interface Proposal {
  correction: Correction;
  evidenceItems: EvidenceItem[];
  against: number;
}

/** A gold mention, with the weight of all that agrees with it. */
interface GoldPhrase extends Phrase<Annotation> {
  goldWeight: number;
}

/** For each gold mention or gap, by `spanKey`, its doubts with the strongest first. */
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

/** The links to concepts, other than `own`, that the rest of the gold or a system gives a phrase. */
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
      // A gold that often marks longer phrases around these words does so on purpose.
      const embeddedWeight = weightOfOthers(usage.embedded(other.term, document.id), other.words);
      return {
        correction: { kind: 'respan', spans: other.at.mention.spans },
        evidenceItems: [byGold, bySystems, byName],
        against: goldWeight + embeddedWeight,
      };
    });
}

/** The other spans at a gold mention that hold a term of the gold, or that a system marks. */
function rivalSpans(gold: Annotation, { usage, systemSpans }: Evidence): SpanRef[] {
  const bySystems = systemSpans.overlapping(gold).filter(({ spanKey }) => spanKey !== gold.spanKey);
  const nearby = [...usage.overlapped.overlapping(gold), ...bySystems];
  if (nearby.length === 0) {
    return [];
  }
  const rivals = new Map(nearby.map((other) => [other.spanKey, other]));
  // A span that the gold has as well is a nested mention.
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

/** The places outside the gold's mentions that hold one of its terms, or that a system marks. */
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
      // That the words are a name says what they mean, not that the guidelines want them marked.
      evidenceItems: [byGold, bySystems],
      against: weightOfOthers(usage.leftOut(gap.term, gap.at.document.id), gap.words),
    };
  });
}
