// Joins the mentions that other models propose with the linker's own.
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { conceptsNamed } from '../../kb/names';
import { compareMentions, isPlaced, linkedIds, linkTo, type Mention } from '../../model/mention';
import { plainWords } from '../../text/runningText';
import { contains, countLeading, spansKey } from '../../text/span';
import { groupBy } from '../../util/collections';
import { dropBlocked } from '../blocks';
import type { Linker } from '../linker';
import { regionsOf, type LinkedText } from '../regions';
import { isMostlyRejected } from '../steps/cleanup';
import { byPriority, withoutOverlaps } from '../steps/merge';
import type { Draft } from '../work';
import { countVotes, isRemembered, type Vote } from './votes';

/** What one suggester has found in a text. */
export interface Proposals {
  source: string;
  mentions: readonly Mention[];
}

export interface JoinOptions {
  /** Suggestions with a lower confidence are left out. Those without one stay. */
  minConfidence?: number;
  /** The linker's mentions are spans that a person gave. Proposals only help to link them. */
  hasGivenSpans?: boolean;
}

/** Returns the suggestions of all sources in text order, one for each span. */
export function withProposals(
  own: readonly Mention[],
  proposals: readonly Proposals[],
  { linker, document }: { linker: Linker; document: LinkedText },
  { minConfidence, hasGivenSpans = false }: JoinOptions = {},
): Mention[] {
  const { knowledgeBase, nested } = linker.resources;
  const isSure = (mention: Mention) => reaches(mention, minConfidence);
  const votes = proposals.flatMap((one) => votesOf(one, linker, document));
  if (votes.length === 0) {
    return own.filter(isSure);
  }
  const bySpan = groupBy(votes, ({ mention }) => spansKey(mention.spans));
  const joined = own.map((mention) => {
    const all = [{ mention }, ...(bySpan.get(spansKey(mention.spans)) ?? [])];
    return { mention: countVotes(all, undefined, knowledgeBase), support: all.length };
  });
  if (hasGivenSpans) {
    return joined
      .map(({ mention }, index) => ({
        ...mention,
        className: own[index].className ?? mention.className,
      }))
      .filter(isSure);
  }
  own.forEach(({ spans }) => bySpan.delete(spansKey(spans)));
  const all = [...joined, ...suggestionsFor([...bySpan.values()], linker, document)]
    .filter(({ mention }) => isSure(mention))
    .sort((a, b) => compareMentions(a.mention, b.mention));
  return nested ? all.map(({ mention }) => mention) : bestSupported(all);
}

export function reaches({ provenance }: Mention, minConfidence = -Infinity): boolean {
  return (provenance?.confidence ?? Infinity) >= minConfidence;
}

/** A suggestion, and how many sources found its span. */
interface Supported {
  mention: Mention;
  support: number;
}

/** Returns one vote for each span, without what the user does not want suggested. */
function votesOf({ source, mentions }: Proposals, linker: Linker, document: LinkedText): Vote[] {
  const { text = '' } = document;
  const regions = mentions.length > 0 ? regionsOf(document) : [];
  const isInProse = ({ spans }: Mention) =>
    spans.every((span) => {
      const index = countLeading(regions.length, (at) => regions[at].start <= span.start) - 1;
      return index >= 0 && contains(regions[index], span);
    });
  const usable = mentions
    .filter((mention) => isPlaced(mention) && isInProse(mention))
    .filter(({ spans }) => !isMostlyRejected(plainWords(text, spans), linker.resources))
    .map((mention) => withCurrentIds(mention, linker.resources.knowledgeBase));
  const strength = ({ link, provenance }: Mention) =>
    (link ? 2 : 0) + Math.tanh(provenance?.confidence ?? 0);
  const bySpan = groupBy(unblocked(usable, linker, text), ({ spans }) => spansKey(spans));
  return [...bySpan.values()].map((same) => ({
    source,
    mention: same.reduce((a, b) => (strength(b) > strength(a) ? b : a)),
  }));
}

function unblocked(mentions: readonly Mention[], { resources }: Linker, text: string): Mention[] {
  const work = { text, hasGivenSpans: false, drafts: mentions.map(asDraft) };
  dropBlocked(work, resources);
  return work.drafts;
}

function asDraft(mention: Mention): Draft {
  return { ...mention, words: '' };
}

/**
 * Spells a model's ids as the knowledge base does, and resolves the names that stand for ids. Only
 * what a suggestion may have is kept, so that no model can pass for a person.
 */
export function withCurrentIds(mention: Mention, knowledgeBase: KnowledgeBase): Mention {
  const current = (id: string) => {
    const named = knowledgeBase.find(id) ? [] : conceptsNamed(id, knowledgeBase);
    return named.length === 1 ? named[0] : (knowledgeBase.find(id)?.id ?? id);
  };
  const ids = new Set(linkedIds(mention).map(current));
  const link = ids.size > 0 ? linkTo(...ids) : mention.link;
  return {
    spans: mention.spans,
    className: mention.className,
    status: link ? 'SELECTED' : 'TO_DISAMBIGUATE',
    link,
    meanings: mention.meanings.map(({ id, probability }) => ({ id: current(id), probability })),
    provenance: { confidence: mention.provenance?.confidence },
  };
}

/** Makes the suggestions for spans that the linker has not found, with its candidates for them. */
function suggestionsFor(groups: Vote[][], linker: Linker, document: LinkedText): Supported[] {
  const spans = groups.map(([{ mention }]) => mention);
  const readings = unblocked(readingsOf(spans, linker, document), linker, document.text ?? '');
  const bySpan = new Map(readings.map((reading) => [spansKey(reading.spans), reading]));
  return groups.flatMap((votes) => {
    const reading = bySpan.get(spansKey(votes[0].mention.spans));
    // Without a reading, every candidate of these words is blocked.
    return reading || votes.some(({ mention }) => mention.link)
      ? {
          mention: countVotes(votes, reading, linker.resources.knowledgeBase),
          support: votes.length,
        }
      : [];
  });
}

/** Links the spans of some mentions. A model's classes are not the knowledge base's, so they are ignored. */
export function readingsOf(
  mentions: readonly Mention[],
  linker: Linker,
  document: LinkedText,
): Mention[] {
  const given = mentions.map(({ spans }) => ({ spans }));
  // A step that fails has been reported for the linker's own mentions.
  return given.length > 0 ? linker.suggest(document, { given, onFailure: () => undefined }) : [];
}

/** Of overlapping suggestions, keeps the one that most sources found, and then the longest. */
function bestSupported(all: readonly Supported[]): Mention[] {
  const drafts = new Map(all.map((one) => [asDraft(one.mention), one]));
  const supportOf = (draft: Draft) =>
    (drafts.get(draft)?.support ?? 0) + Number(isRemembered(draft));
  const order = (a: Draft, b: Draft) => supportOf(b) - supportOf(a) || byPriority(a, b);
  return withoutOverlaps([...drafts.keys()], order)
    .flatMap((draft) => drafts.get(draft)?.mention ?? [])
    .sort(compareMentions);
}
