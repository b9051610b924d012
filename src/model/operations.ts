import { contains, countLeading, extent, overlaps, spansKey, union, type Span } from '../text/span';
import { rankCandidates } from './candidates';
import { compareMentions, isDecided, type Link, type Mention } from './mention';

// What can be done to mentions, after SemText's rules, with a person's work protected.

/** What a person says of a mention. Nothing leads back to a status of the machine. */
export type Verdict =
  { status: 'REVIEWED'; link: Link; className?: string } | { status: 'NOT_SURE' | 'REJECTED' };

/** The mention as a person has decided it. What the machine had to say of its own choice is gone. */
export function withVerdict(
  mention: Mention,
  verdict: Verdict,
  author: string | undefined,
): Mention {
  const { spans, className, meanings, note, metadata } = mention;
  const kept = { spans, className, meanings, note, metadata, provenance: { author } };
  return verdict.status === 'REVIEWED'
    ? { ...kept, ...verdict, className: verdict.className ?? className }
    : { ...kept, ...verdict };
}

/** The verdict that a person has given, if any. */
export function verdictOf({ status, link, className }: Mention): Verdict | undefined {
  if (status === 'NOT_SURE' || status === 'REJECTED') {
    return { status };
  }
  return status === 'REVIEWED' && link ? { status, link, className } : undefined;
}

/** A person has decided it, or has at least moved it, classed it or written a note on it. */
export function isProtected(mention: Mention): boolean {
  return isDecided(mention) || mention.provenance?.author !== undefined;
}

/**
 * Merges new suggestions into stored mentions, and tells which go and which come. On the same span the
 * new choice wins and the meanings are pooled; on an overlap the new mention wins whole, unless `nested`.
 */
export function mergeSuggestions(
  stored: readonly Mention[],
  suggestions: readonly Mention[],
  { nested = false }: { nested?: boolean } = {},
) {
  const removed = new Set<Mention>();
  const added: Mention[] = [];
  const near = overlapFinder(stored);
  for (const suggestion of suggestions) {
    const key = spansKey(suggestion.spans);
    const whole = extent(suggestion.spans);
    const rivals = near(whole).filter(({ spans, status }) =>
      nested || status === 'REJECTED'
        ? spansKey(spans) === key
        : spans.some((span) => overlaps(span, whole)),
    );
    if (rivals.some(isProtected)) {
      continue;
    }
    rivals.forEach((rival) => removed.add(rival));
    const twin = rivals.find(({ spans }) => spansKey(spans) === key);
    const meanings = rankCandidates([...suggestion.meanings, ...(twin?.meanings ?? [])]);
    const metadata = twin?.metadata
      ? { ...twin.metadata, ...suggestion.metadata }
      : suggestion.metadata;
    added.push({ ...suggestion, meanings, metadata, note: twin?.note });
  }
  return { removed: [...removed], added };
}

/** Gives a search for the mentions whose extent overlaps a span, in text order. */
function overlapFinder(mentions: readonly Mention[]): (span: Span) => Mention[] {
  const sorted = mentions.toSorted(compareMentions);
  const extents = sorted.map(({ spans }) => extent(spans));
  let furthest = 0;
  const reach = extents.map(({ end }) => (furthest = Math.max(furthest, end)));
  return (span) => {
    const first = countLeading(sorted.length, (index) => reach[index] <= span.start);
    const last = countLeading(sorted.length, (index) => extents[index].start < span.end);
    return sorted.slice(first, last).filter((_, index) => overlaps(extents[first + index], span));
  };
}

/** The mentions that share a character with any of the ranges. Touching is not enough. */
export function mentionsIn<Item extends { spans: Span[] }>(
  mentions: readonly Item[],
  ranges: readonly Span[],
): Item[] {
  const filled = union(ranges.filter(({ start, end }) => start < end));
  const isReached = (span: Span) => {
    const next = filled.at(countLeading(filled.length, (index) => filled[index].end <= span.start));
    return next !== undefined && overlaps(next, span);
  };
  return mentions.filter(({ spans }) => spans.some(isReached));
}

/** Whether marking a span would cut into a mention, or redo what a person has decided. */
export function isTaken(span: Span, mentions: readonly Mention[]): boolean {
  return mentions.some((mention) => {
    const whole = extent(mention.spans);
    if (mention.status === 'REJECTED') {
      return contains(whole, span) && contains(span, whole);
    }
    return overlaps(whole, span) && (isProtected(mention) || !contains(span, whole));
  });
}
