import { elevantLabelOf } from '../../formats/elevant';
import { groupBy, sum } from '../../util/collections';
import { type Annotation, idsOfLink, NO_CONCEPT, spanKeyOf } from '../annotations';
import { isOtherReading } from './elevantMatches';
import type { Evidence } from './evidence';
import type { Spot } from './spanIndex';
import type { Correction } from './types';
import {
  goldWitness,
  linkWitnesses,
  OTHER_DOCUMENT,
  type Phrase,
  standingOf,
  SYSTEM,
  systemWitness,
  weightOfOthers,
  type Witness,
} from './witnesses';
import { isLowercased, quoted, sharesClass, wordsAt } from './wording';

// Each doubt about the gold is a vote: witnesses for a correction against those for the gold.

/** The gold starts with this much credit, and each witness for it counts this many times. */
const BENEFIT_OF_DOUBT = 2;
const MIN_SCORE = 0.3;

export interface Doubt {
  at: Spot;
  gold?: Annotation;
  correction: Correction;
  /** Above a half, the witnesses outweigh the gold. */
  score: number;
  evidence: string;
}

interface Proposal {
  correction: Correction;
  witnesses: Witness[];
  against: number;
}

/** A gold mention, with the weight of all that agrees with it. */
interface Defendant extends Phrase<Annotation> {
  standing: number;
}

/** For each gold mention or gap, by `spanKey`, its doubts with the strongest first. */
export function findDoubts(evidence: Evidence): Map<string, Doubt[]> {
  const doubts: Doubt[] = [];
  const hear = (proposals: Proposal[], at: Spot, gold?: Annotation) => {
    for (const { correction, witnesses, against } of proposals) {
      const support = sum(witnesses.map(({ weight }) => weight));
      const score = support / (support + BENEFIT_OF_DOUBT * (1 + against));
      if (score >= MIN_SCORE) {
        doubts.push({ at, gold, correction, score, evidence: sentenceOf(witnesses) });
      }
    }
  };
  for (const gold of evidence.gold.filter((one) => !isOtherReading(one))) {
    const phrase = phraseAt(gold, evidence);
    const { words, term } = phrase;
    const defendant = { at: gold, words, term, standing: standingOf(phrase, evidence) };
    for (const propose of [relink, respan, remove, reclass]) {
      hear(propose(defendant, evidence), gold, gold);
    }
  }
  for (const gap of gaps(evidence)) {
    hear(add(phraseAt(gap, evidence), evidence), gap);
  }
  doubts.sort((a, b) => b.score - a.score);
  return groupBy(doubts, ({ at }) => at.spanKey);
}

function phraseAt<At extends Spot>(at: At, { usage }: Evidence): Phrase<At> {
  const words = wordsAt(at);
  return { at, words, term: usage.termOf(words) };
}

function sentenceOf(witnesses: Witness[]): string {
  const heard = witnesses.filter(({ weight }) => weight > 0);
  const clauses = heard.map(({ say }) => say()).join('; ');
  return `${clauses[0].toUpperCase()}${clauses.slice(1)}.`;
}

/** The links to concepts, other than `own`, that the rest of the gold or a system gives a phrase. */
function rivalLinks({ at, term }: Phrase, own: string, { usage, votes }: Evidence): string[] {
  const links = usage.commonLinks(term, at.document.id).concat(votes.ranked(at.spanKey));
  const rivals = links.filter((link) => link !== NO_CONCEPT && link !== own);
  return rivals.length > 1 ? [...new Set(rivals)] : rivals;
}

function relink(gold: Defendant, evidence: Evidence): Proposal[] {
  return rivalLinks(gold, gold.at.linkKey, evidence).map((link) => {
    const { byGold, bySystems, byName } = linkWitnesses(gold, link, evidence);
    return {
      correction: { kind: 'relink', ids: idsOfLink(link) },
      witnesses: [byGold, bySystems, byName],
      against: gold.standing,
    };
  });
}

function respan({ at: gold, term, standing }: Defendant, evidence: Evidence): Proposal[] {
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
      const { byGold, byName } = linkWitnesses(other, linkKey, evidence);
      const count = votes.count(other.at.spanKey, linkKey);
      const bySystems = systemWitness(
        count,
        () => `marked ${quoted(other.words)} instead`,
        evidence,
      );
      // A gold that often marks longer phrases around these words does so on purpose.
      const habit = weightOfOthers(usage.embedded(other.term, document.id), other.words);
      return {
        correction: { kind: 'respan', spans: other.at.mention.spans },
        witnesses: [byGold, bySystems, byName],
        against: standing + habit,
      };
    });
}

/** The other spans at a gold mention that hold a term of the gold, or that a system marks. */
function rivalSpans(gold: Annotation, { usage, systemSpans }: Evidence): Spot[] {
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

function remove({ at: gold, words, term, standing }: Defendant, evidence: Evidence): Proposal[] {
  const { usage, systemSpans, systemCount } = evidence;
  if (words === '') {
    return [];
  }
  const uses = usage.leftOut(term, gold.document.id);
  const byGold = goldWitness(uses, words, () => `leaves ${quoted(words)} unmarked`);
  const isStray =
    usage.marksNames && isLowercased(words) && systemSpans.overlapping(gold).length === 0;
  const byCase = {
    weight: isStray ? OTHER_DOCUMENT + systemCount * SYSTEM : 0,
    say: () => `${quoted(words)} is in lower case in a gold of names, and no system marked it`,
  };
  return [{ correction: { kind: 'remove' }, witnesses: [byGold, byCase], against: standing }];
}

function reclass({ at: { ids, mention } }: Defendant, { concepts }: Evidence): Proposal[] {
  const own = mention.className;
  if (ids.length !== 1 || own === undefined) {
    return [];
  }
  const className = concepts.goldClasses.ranked(ids[0]).find((other) => !sharesClass(other, own));
  if (className === undefined) {
    return [];
  }
  const count = concepts.goldClasses.count(ids[0], className);
  const deed = () => `gives ${concepts.describe(ids)} the class ${className}`;
  return [
    {
      correction: { kind: 'reclass', className },
      witnesses: [goldWitness({ here: 0, elsewhere: count }, '', deed)],
      against: concepts.goldClasses.count(ids[0], own) - 1,
    },
  ];
}

/** The places outside the gold's mentions that hold one of its terms, or that a system marks. */
function gaps({ usage, systemAnnotations }: Evidence): Iterable<Spot> {
  const extras = systemAnnotations.filter((one) => usage.mentions.overlapping(one).length === 0);
  return new Map([...extras, ...usage.unmarked].map((at) => [at.spanKey, at])).values();
}

function add(gap: Phrase, evidence: Evidence): Proposal[] {
  const { concepts, usage } = evidence;
  return rivalLinks(gap, NO_CONCEPT, evidence).map((link) => {
    const ids = idsOfLink(link);
    const { byGold, bySystems } = linkWitnesses(gap, link, evidence);
    return {
      correction: { kind: 'add', ids, className: concepts.classOf(ids[0]) },
      // That the words are a name says what they mean, not that the guidelines want them marked.
      witnesses: [byGold, bySystems],
      against: weightOfOthers(usage.leftOut(gap.term, gap.at.document.id), gap.words),
    };
  });
}
