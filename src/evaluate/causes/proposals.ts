// The corrections that the rest of the gold, the knowledge base or the systems propose at a span.
import { elevantLabelOf } from '../../formats/elevant';
import { extent, type Span } from '../../text/span';
import { wordsOf } from '../../text/words';
import { type Annotation, idsOfLink, linkKeyOf, NO_CONCEPT, spanKeyOf } from '../annotations';
import { EDGES, wordsAtEdge } from './edgeWords';
import type { Evidence } from './evidence';
import {
  goldEvidence,
  linkEvidence,
  OTHER_DOCUMENT,
  type Phrase,
  SYSTEM,
  systemEvidence,
  weightOfOthers,
  type EvidenceItem,
} from './evidenceWeights';
import type { SpanRef } from './spanIndex';
import type { Correction } from './types';
import {
  isAbbreviation,
  isFunctionWord,
  isLowercased,
  quoted,
  sharesClass,
  wordsAt,
} from './wording';

export interface Proposal {
  correction: Correction;
  evidenceItems: EvidenceItem[];
  against: number;
  /** How much likelier than usual it is that the annotator meant this exception. */
  doubt: number;
}

/** A gold mention, with the total weight of the evidence that it is right. */
export interface GoldPhrase extends Phrase<Annotation> {
  goldWeight: number;
}

/** Each sign that an exception is meant multiplies the doubt by this, and each sign of a slip divides it. */
const SIGN = 3;

function doubtOf({ meant = [], slip = [] }: Partial<Record<'meant' | 'slip', boolean[]>>): number {
  return SIGN ** (meant.filter(Boolean).length - slip.filter(Boolean).length);
}

export function phraseAt<At extends SpanRef>(at: At, { usage }: Evidence): Phrase<At> {
  const words = wordsAt(at);
  return { at, words, term: usage.termOf(words) };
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

export function relink(gold: GoldPhrase, evidence: Evidence): Proposal[] {
  const { concepts } = evidence;
  const { at, words, goldWeight } = gold;
  const isSibling = (ids: string[]) =>
    ids.length === 1 && at.ids.length === 1 && concepts.areSiblings(ids[0], at.ids[0]);
  const isStray = goldWeight === 0 && !isAbbreviation(words) && !concepts.labelLike(words, at.ids);
  const named = isStray ? concepts.withName(words) : [];
  const namedSiblings = named
    .filter((id) => id !== at.ids[0] && isSibling([id]))
    .map((id) => linkKeyOf([id]));
  return [...new Set([...rivalLinks(gold, at.linkKey, evidence), ...namedSiblings])].map((link) => {
    const ids = idsOfLink(link);
    const { byGold, bySystems, byName } = linkEvidence(gold, link, evidence);
    // A system's wrong link is often at a rare concept or a sibling too, so its vote alone shows no slip.
    const isOnlyUse =
      byGold.weight >= 1 && at.ids.length === 1 && concepts.usesInGold(at.ids[0]) === 1;
    const isNearMiss = byGold.weight + byName.weight >= 1 && isSibling(ids);
    return {
      correction: { kind: 'relink', ids },
      evidenceItems: [byGold, bySystems, byName],
      against: goldWeight,
      doubt: doubtOf({ meant: [concepts.isLabel(words, at.ids)], slip: [isOnlyUse, isNearMiss] }),
    };
  });
}

export function respan(phrase: GoldPhrase, evidence: Evidence): Proposal[] {
  const { usage, votes } = evidence;
  const { at: gold, term, goldWeight } = phrase;
  const { document, mention, ids, linkKey } = gold;
  if (ids.length === 0 || mention.spans.length > 1 || elevantLabelOf(mention).children?.length) {
    return [];
  }
  return rivalSpans(phrase, evidence)
    .map((rival) =>
      phraseAt({ document, mention: rival.mention, spanKey: rival.spanKey }, evidence),
    )
    .filter(
      (other) => other.words === '' || (other.term !== term && hasPairedBrackets(other.words)),
    )
    .flatMap((other): Proposal[] => {
      const { byGold, byName } = linkEvidence(other, linkKey, evidence);
      const count = votes.count(other.at.spanKey, linkKey);
      const bySystems = systemEvidence(
        count,
        () => `marked ${quoted(other.words)} instead`,
        evidence,
      );
      if (byGold.weight + byName.weight + count === 0) {
        return [];
      }
      const doubt = boundaryDoubt(gold, extent(other.at.mention.spans), evidence);
      // If the gold often marks only a part of these words, that is probably deliberate.
      const isLonger = other.words.length > phrase.words.length;
      const partly = isLonger
        ? weightOfOthers(usage.embedded(other.term, document.id), other.words)
        : 0;
      return [
        {
          correction: { kind: 'respan', spans: other.at.mention.spans },
          evidenceItems: [byGold, bySystems, byName],
          against: goldWeight + partly,
          doubt: byGold.weight === 0 && count > 0 ? Math.max(1, doubt) : doubt,
        },
      ];
    });
}

function hasPairedBrackets(words: string): boolean {
  return words.split('(').length === words.split(')').length;
}

/** The most by which the gold's habit with one word changes the doubt. */
const MAX_HABIT = SIGN ** 2;

/** A slip moves one end by one word, against the gold's habit with that word. */
function boundaryDoubt(
  { document: { text }, mention }: Annotation,
  rival: Span,
  { edgeWords }: Evidence,
): number {
  const own = mention.spans[0];
  let doubt = 1;
  for (const edge of EDGES.filter((one) => text !== undefined && own[one] !== rival[one])) {
    const words = wordsOf(
      text ?? '',
      Math.min(own[edge], rival[edge]),
      Math.max(own[edge], rival[edge]),
    );
    const isInGold = (edge === 'start') === own[edge] < rival[edge];
    const word = words.at(edge === 'start' ? 0 : -1)?.folded ?? '';
    const [inside, outside] = (['inside', 'outside'] as const).map((where) =>
      edgeWords.count(word, edge, where),
    );
    // The count on the gold's side includes this mention.
    const habit = isInGold ? inside / (outside + 1) : outside / (inside + 1);
    doubt *= Math.min(MAX_HABIT, Math.max(1 / MAX_HABIT, habit));
    doubt *= doubtOf({
      meant: [words.length > 1, isInGold],
      slip: [isInGold && isFunctionWord(word)],
    });
  }
  return doubt;
}

/**
 * Returns other spans that overlap a gold mention: gold terms, system mentions and, if nothing
 * supports the mention, the spans that are one word longer or shorter.
 */
function rivalSpans(
  { at: gold, goldWeight }: GoldPhrase,
  { usage, systemSpans }: Evidence,
): SpanRef[] {
  const bySystems = systemSpans.overlapping(gold).filter(({ spanKey }) => spanKey !== gold.spanKey);
  const nearby = [
    ...usage.overlapped.overlapping(gold),
    ...bySystems,
    ...(goldWeight === 0 ? oneWordOff(gold) : []),
  ];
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

function oneWordOff({
  document,
  mention: {
    spans: [span],
  },
}: Annotation): SpanRef[] {
  const { text = '', id } = document;
  const words = text === '' ? [] : wordsOf(text, span.start, Math.min(span.end, text.length));
  return EDGES.flatMap((edge) =>
    [wordsAtEdge(text, span, edge).outer, words.at(edge === 'start' ? 1 : -2)].flatMap((word) => {
      const spans = word ? [{ ...span, [edge]: word[edge] }] : [];
      return word ? [{ document, mention: { spans }, spanKey: spanKeyOf(id, spans) }] : [];
    }),
  );
}

/** Most words have other senses, so however often the gold leaves one unmarked, it weighs this at most. */
const MAX_UNMARKED = 6;

export function remove(
  { at: gold, words, term, goldWeight }: GoldPhrase,
  evidence: Evidence,
): Proposal[] {
  const { usage, systemSpans, systemCount } = evidence;
  if (words === '' || isLetter(words)) {
    return [];
  }
  const uses = usage.leftOut(term, gold.document.id);
  const byGold = goldEvidence(uses, words, () => `leaves ${quoted(words)} unmarked`);
  if (byGold.weight > MAX_UNMARKED && !isFunctionWord(words)) {
    byGold.weight = MAX_UNMARKED;
  }
  const isStray =
    usage.marksNames && isLowercased(words) && systemSpans.overlapping(gold).length === 0;
  const byCase = {
    weight: isStray ? OTHER_DOCUMENT + systemCount * SYSTEM : 0,
    describe: () => `${quoted(words)} is in lower case in a gold of names, and no system marked it`,
  };
  const doubt = doubtOf({ meant: [isAbbreviation(words)] });
  return [
    { correction: { kind: 'remove' }, evidenceItems: [byGold, byCase], against: goldWeight, doubt },
  ];
}

/** A single letter stands for many things. In scripts without case, one character can be a word. */
function isLetter(words: string): boolean {
  return /^[\p{Lu}\p{Ll}\d]$/u.test(words);
}

export function reclass({ at: { ids, mention } }: GoldPhrase, { concepts }: Evidence): Proposal[] {
  const own = mention.className;
  if (ids.length !== 1 || own === undefined || !concepts.classFollowsConcept) {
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
      against: concepts.goldClasses.total(ids[0]) - count - 1,
      doubt: 1,
    },
  ];
}

export function add(gap: Phrase, evidence: Evidence): Proposal[] {
  const { concepts, usage } = evidence;
  const { at, words, term } = gap;
  return rivalLinks(gap, NO_CONCEPT, evidence).map((link) => {
    const ids = idsOfLink(link);
    const { byGold, bySystems } = linkEvidence(gap, link, evidence);
    const isElsewhereOnly =
      byGold.weight > 0 && usage.marked(term, at.document.id, link).here === 0;
    return {
      correction: { kind: 'add', ids, className: concepts.classOf(ids[0]) },
      // A match with a concept's name does not show that the guidelines want the words annotated.
      evidenceItems: isLetter(words) ? [bySystems] : [byGold, bySystems],
      against: weightOfOthers(usage.leftOut(term, at.document.id), words),
      doubt: doubtOf({ meant: [isInCompound(at), isElsewhereOnly] }),
    };
  });
}

/** As "ALD" is in "ALD-gene". */
function isInCompound({ document: { text = '' }, mention }: SpanRef): boolean {
  const { start, end } = extent(mention.spans);
  const around = [text.slice(Math.max(0, start - 2), start), text.slice(end, end + 2)];
  return /^[\p{L}\d][-_]$/u.test(around[0]) || /^[-_][\p{L}\d]$/u.test(around[1]);
}
