// Weighs the evidence for and against a gold mention.

import { counted } from '../../util/strings';
import { type Annotation, idsOfLink } from '../annotations';
import type { Evidence } from './evidence';
import type { Uses } from './goldUsage';
import type { SpanRef } from './spanIndex';
import { isAbbreviation, quoted } from './wording';

/** A term usually keeps one sense within a document, so mentions there weigh most. */
const SAME_DOCUMENT = 2;
export const OTHER_DOCUMENT = 1;
/** An abbreviation often means something else in another document. */
const OTHER_DOCUMENT_ABBREVIATED = 0.25;
/** Systems share training data and therefore mistakes, so each one weighs little. */
export const SYSTEM = 0.5;
const KNOWLEDGE_BASE = 1;

/** One piece of evidence for a correction of the gold. */
export interface EvidenceItem {
  weight: number;
  /** Returns a clause for the report. Lazy, because most proposals score too low to be reported. */
  describe: () => string;
}

/** A position with its text and normalised term. Both are empty if the document has no text. */
export interface Phrase<At extends SpanRef = SpanRef> {
  at: At;
  words: string;
  term: string;
}

function weightOf({ here, elsewhere }: Uses, words: string): number {
  const isWeak = elsewhere > 0 && isAbbreviation(words);
  const far = isWeak ? OTHER_DOCUMENT_ABBREVIATED : OTHER_DOCUMENT;
  return Math.max(0, here) * SAME_DOCUMENT + elsewhere * far;
}

/** Like `weightOf`, for counts that include the occurrence under review, which is left out. */
export function weightOfOthers({ here, elsewhere }: Uses, words: string): number {
  return weightOf({ here: here - 1, elsewhere }, words);
}

export function goldEvidence(uses: Uses, words: string, claim: () => string): EvidenceItem {
  const describe = () => {
    const share = uses.here > 0 ? ` (${uses.here} in this document)` : '';
    return `the gold ${claim()} in ${counted(uses.here + uses.elsewhere, 'other place')}${share}`;
  };
  return { weight: weightOf(uses, words), describe };
}

export function systemEvidence(
  count: number,
  claim: () => string,
  evidence: Evidence,
): EvidenceItem {
  const { systemCount } = evidence;
  const subject = () => (systemCount === 1 ? 'the system' : `${count} of ${systemCount} systems`);
  return { weight: count * SYSTEM, describe: () => `${subject()} ${claim()}` };
}

/** Returns the evidence for a link from the gold, the systems and the concept's names. */
export function linkEvidence({ at, words, term }: Phrase, link: string, evidence: Evidence) {
  const { concepts, usage, votes } = evidence;
  const ids = idsOfLink(link);
  const uses = usage.marked(term, at.document.id, link);
  const name = () => concepts.describe(ids);
  return {
    byGold: goldEvidence(uses, words, () => `links ${quoted(words)} to ${name()}`),
    bySystems: systemEvidence(votes.count(at.spanKey, link), () => `chose ${name()}`, evidence),
    byName: {
      weight: Number(concepts.isLabel(words, ids)) * KNOWLEDGE_BASE,
      describe: () =>
        `${quoted(words)} is a name of ${uses.here + uses.elsewhere > 0 ? 'it' : name()}`,
    },
  };
}

/** Returns the total weight of the evidence that a gold mention is right. */
export function goldWeightOf({ at, words, term }: Phrase<Annotation>, evidence: Evidence): number {
  const { concepts, usage, votes } = evidence;
  return (
    weightOfOthers(usage.marked(term, at.document.id, at.linkKey), words) +
    votes.count(at.spanKey, at.linkKey) * SYSTEM +
    Number(concepts.isLabel(words, at.ids)) * KNOWLEDGE_BASE
  );
}
