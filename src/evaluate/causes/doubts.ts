import { elevantLabelOf } from '../../formats/elevant';
import type { Document } from '../../model/document';
import { groupBy } from '../../text/collections';
import { quote, type Span } from '../../text/span';
import { counted } from '../../text/strings';
import { type Annotation, linkKey } from '../annotations';
import { isOtherReading } from './elevantMatches';
import type { Evidence } from './evidence';
import { idsOfLink, type Uses } from './goldUsage';
import { type Located, locationKey } from './spanIndex';
import type { Correction } from './types';
import { isAbbreviation, isLowercased, quoted, sharesClass, termOf, wordsAt } from './wording';

// Each doubt about the gold is a vote: witnesses for a correction against those for the gold.

/** A term keeps its sense within a document, so a mention there is the best witness. */
const SAME_DOCUMENT = 2;
const OTHER_DOCUMENT = 1;
/** An abbreviation often means something else in the next document. */
const OTHER_DOCUMENT_ABBREVIATED = 0.25;
/** Systems share their training data, and so their mistakes. */
const SYSTEM = 0.5;
const KNOWLEDGE_BASE = 1;
/** The gold starts with this much credit, and each witness for it counts this many times. */
const BENEFIT_OF_DOUBT = 2;
const MIN_SCORE = 0.3;

export interface Doubt {
  document: Document;
  spans: Span[];
  gold?: Annotation;
  correction: Correction;
  /** Above a half, the witnesses outweigh the gold. */
  score: number;
  evidence: string;
}

/** A weight, and the clause that reports it. */
type Witness = [weight: number, clause: string];
type Proposal = { correction: Correction; witnesses: Witness[]; against: number };

/** For each gold mention or gap, by `locationKey`, its doubts with the strongest first. */
export function findDoubts(evidence: Evidence): Map<string, Doubt[]> {
  const aboutMentions = evidence.gold
    .filter((gold) => !isOtherReading(gold))
    .flatMap((gold) =>
      [relink, respan, remove, reclass]
        .flatMap((propose) => propose(gold, evidence))
        .flatMap((proposal) => weigh(proposal, gold, gold)),
    );
  const aboutGaps = gaps(evidence).flatMap((gap) =>
    add(gap, evidence).flatMap((proposal) => weigh(proposal, gap)),
  );
  const doubts = [...aboutMentions, ...aboutGaps].sort((a, b) => b.score - a.score);
  return groupBy(doubts, ({ document, spans }) => locationKey({ document, mention: { spans } }));
}

type Gap = Located & { document: Document };

function weigh({ correction, witnesses, against }: Proposal, at: Gap, gold?: Annotation): Doubt[] {
  const heard = witnesses.filter(([weight]) => weight > 0);
  const support = heard.reduce((sum, [weight]) => sum + weight, 0);
  const score = support / (support + BENEFIT_OF_DOUBT * (1 + against));
  if (score < MIN_SCORE) {
    return [];
  }
  const sentence = heard.map(([, clause]) => clause).join('; ');
  const evidence = `${sentence[0].toUpperCase()}${sentence.slice(1)}.`;
  return [{ document: at.document, spans: at.mention.spans, gold, correction, score, evidence }];
}

function weightOf({ here, elsewhere }: Uses, words: string): number {
  const far = isAbbreviation(words) ? OTHER_DOCUMENT_ABBREVIATED : OTHER_DOCUMENT;
  return Math.max(0, here) * SAME_DOCUMENT + elsewhere * far;
}

function withoutThis({ here, elsewhere }: Uses): Uses {
  return { here: here - 1, elsewhere };
}

function goldWitness(uses: Uses, words: string, deed: string): Witness {
  const share = uses.here > 0 ? ` (${uses.here} in this document)` : '';
  const times = counted(uses.here + uses.elsewhere, 'other place');
  return [weightOf(uses, words), `the gold ${deed} in ${times}${share}`];
}

function systemWitness(count: number, deed: string, { systemCount }: Evidence): Witness {
  const subject = systemCount === 1 ? 'the system' : `${count} of ${systemCount} systems`;
  return [count * SYSTEM, `${subject} ${deed}`];
}

/** The witnesses that the words at a place have this link. */
function linkWitnesses(at: Gap, words: string, link: string, evidence: Evidence): Witness[] {
  const { concepts, usage, votes } = evidence;
  const ids = idsOfLink(link);
  const name = concepts.describe(ids);
  const uses = usage.marked(termOf(words), at.document.id, link);
  return [
    goldWitness(uses, words, `links ${quoted(words)} to ${name}`),
    systemWitness(votes.count(locationKey(at), link), `chose ${name}`, evidence),
    [Number(concepts.isLabel(words, ids)) * KNOWLEDGE_BASE, `${quoted(words)} is a name of it`],
  ];
}

/** The weight of all that agrees with a gold mention as it stands. */
function standing(gold: Annotation, { concepts, usage, votes }: Evidence): number {
  const words = wordsAt(gold);
  const uses = usage.marked(usage.termAt(gold), gold.document.id, linkKey(gold));
  return (
    weightOf(withoutThis(uses), words) +
    votes.count(locationKey(gold), linkKey(gold)) * SYSTEM +
    Number(concepts.isLabel(words, gold.ids)) * KNOWLEDGE_BASE
  );
}

/** The links to concepts that the rest of the gold or a system gives a place. */
function rivalLinks(at: Gap, term: string, { usage, votes }: Evidence): string[] {
  const links = [...usage.commonLinks(term, at.document.id), ...votes.ranked(locationKey(at))];
  return [...new Set(links)].filter((link) => link !== linkKey({ ids: [] }));
}

function relink(gold: Annotation, evidence: Evidence): Proposal[] {
  return rivalLinks(gold, evidence.usage.termAt(gold), evidence)
    .filter((link) => link !== linkKey(gold))
    .map((link) => ({
      correction: { kind: 'relink', ids: idsOfLink(link) },
      witnesses: linkWitnesses(gold, wordsAt(gold), link, evidence),
      against: standing(gold, evidence),
    }));
}

function respan(gold: Annotation, evidence: Evidence): Proposal[] {
  const { usage, systemSpans } = evidence;
  const { document, mention, ids } = gold;
  if (ids.length === 0 || mention.spans.length > 1 || elevantLabelOf(mention).children?.length) {
    return [];
  }
  const nearby = [...usage.overlapped.overlapping(gold), ...systemSpans.overlapping(gold)];
  const rivals = new Map(nearby.map((other) => [locationKey(other), other]));
  // A span that the gold has as well is a nested mention.
  usage.mentions.overlapping(gold).forEach((other) => rivals.delete(locationKey(other)));
  return [...rivals.values()].flatMap((other): Proposal | [] => {
    const { spans } = other.mention;
    const words = document.text === undefined ? '' : quote(document.text, spans);
    if (words !== '' && termOf(words) === usage.termAt(gold)) {
      return [];
    }
    const [byGold, , byName] = linkWitnesses(other, words, linkKey(gold), evidence);
    const count = evidence.votes.count(locationKey(other), linkKey(gold));
    const bySystems = systemWitness(count, `marked ${quoted(words)} instead`, evidence);
    // A gold that often marks longer phrases around these words does so on purpose.
    const habit = weightOf(withoutThis(usage.embedded(termOf(words), document.id)), words);
    return {
      correction: { kind: 'respan', spans },
      witnesses: [byGold, bySystems, byName],
      against: standing(gold, evidence) + habit,
    };
  });
}

function remove(gold: Annotation, evidence: Evidence): Proposal[] {
  const { usage, systemSpans, systemCount } = evidence;
  const words = wordsAt(gold);
  if (words === '') {
    return [];
  }
  const uses = usage.leftOut(usage.termAt(gold), gold.document.id);
  const isStray =
    usage.marksNames && isLowercased(words) && systemSpans.overlapping(gold).length === 0;
  const stray = `${quoted(words)} is in lower case in a gold of names, and no system marked it`;
  return [
    {
      correction: { kind: 'remove' },
      witnesses: [
        goldWitness(uses, words, `leaves ${quoted(words)} unmarked`),
        [isStray ? OTHER_DOCUMENT + systemCount * SYSTEM : 0, stray],
      ],
      against: standing(gold, evidence),
    },
  ];
}

function reclass({ ids, mention }: Annotation, { concepts }: Evidence): Proposal[] {
  const own = mention.className;
  if (ids.length !== 1 || own === undefined) {
    return [];
  }
  const className = concepts.goldClasses.ranked(ids[0]).find((other) => !sharesClass(other, own));
  if (className === undefined) {
    return [];
  }
  const count = concepts.goldClasses.count(ids[0], className);
  const deed = `gives ${concepts.describe(ids)} the class ${className}`;
  return [
    {
      correction: { kind: 'reclass', className },
      witnesses: [goldWitness({ here: 0, elsewhere: count }, '', deed)],
      against: concepts.goldClasses.count(ids[0], own) - 1,
    },
  ];
}

/** The places outside the gold's mentions that hold one of its terms, or that a system marks. */
function gaps({ usage, systemAnnotations }: Evidence): Gap[] {
  const extras = systemAnnotations.filter((one) => usage.mentions.overlapping(one).length === 0);
  return [...new Map([...extras, ...usage.unmarked].map((at) => [locationKey(at), at])).values()];
}

function add(gap: Gap, evidence: Evidence): Proposal[] {
  const { concepts, usage } = evidence;
  const { document, mention } = gap;
  const words = document.text === undefined ? '' : quote(document.text, mention.spans);
  const term = termOf(words);
  return rivalLinks(gap, term, evidence).map((link) => {
    const ids = idsOfLink(link);
    const [byGold, bySystems] = linkWitnesses(gap, words, link, evidence);
    return {
      correction: { kind: 'add', ids, className: concepts.classOf(ids[0]) },
      // That the words are a name says what they mean, not that the guidelines want them marked.
      witnesses: [byGold, bySystems],
      against: weightOf(withoutThis(usage.leftOut(term, document.id)), words),
    };
  });
}
