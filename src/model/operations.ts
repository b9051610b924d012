import { contains, countLeading, extent, overlaps, spansKey, union, type Span } from '../text/span';
import { rankCandidates } from './candidates';
import { compareMentions, isDecided, type Link, type Mention } from './mention';

// Operations on mentions. They follow SemText's rules, but never overwrite a person's work.

/** A person's decision on a mention. A verdict cannot restore one of the linker's statuses. */
export type Verdict =
  | { status: 'REVIEWED'; link: Link; className?: string }
  | { status: 'REVIEWED'; link?: undefined; className: string }
  | { status: 'NOT_SURE' | 'REJECTED' };

/** Applies a verdict to a mention. The linker's provenance is replaced by the author. */
export function withVerdict(
  mention: Mention,
  verdict: Verdict,
  author: string | undefined,
): Mention {
  const { spans, className, attributes, meanings, note, metadata } = mention;
  const kept = { spans, className, attributes, meanings, note, metadata, provenance: { author } };
  return verdict.status === 'REVIEWED'
    ? { ...kept, ...verdict, className: verdict.className ?? className }
    : { ...kept, ...verdict };
}

/** The verdict that a person has given, if any. */
export function verdictOf({ status, link, className }: Mention): Verdict | undefined {
  if (status === 'NOT_SURE' || status === 'REJECTED') {
    return { status };
  }
  if (status !== 'REVIEWED') {
    return undefined;
  }
  return link ? { status, link, className } : className ? { status, className } : undefined;
}

/** Whether a person has decided, resized, classified or commented on the mention. */
export function isProtected(mention: Mention): boolean {
  return isDecided(mention) || mention.provenance?.author !== undefined;
}

/**
 * Merges new suggestions into stored mentions, and returns the mentions to remove and to add. On
 * the same span, the new link wins and the candidates are pooled. An overlapping mention is
 * replaced, unless `nested` is set. Protected mentions are never replaced.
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
    const overlapping = near(whole).filter(({ spans, status }) =>
      nested || status === 'REJECTED'
        ? spansKey(spans) === key
        : spans.some((span) => overlaps(span, whole)),
    );
    if (overlapping.some(isProtected)) {
      continue;
    }
    overlapping.forEach((mention) => removed.add(mention));
    const sameSpan = overlapping.find(({ spans }) => spansKey(spans) === key);
    const meanings = rankCandidates([...suggestion.meanings, ...(sameSpan?.meanings ?? [])]);
    const metadata = sameSpan?.metadata
      ? { ...sameSpan.metadata, ...suggestion.metadata }
      : suggestion.metadata;
    const attributes = sameSpan?.attributes ?? suggestion.attributes;
    added.push({
      ...suggestion,
      ...(attributes && { attributes }),
      meanings,
      metadata,
      note: sameSpan?.note,
    });
  }
  return { removed: [...removed], added };
}

/** Returns a function that finds the mentions whose extent overlaps a span, in text order. */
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

/** The mentions that share at least one character with any of the ranges. */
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

/**
 * Whether a new mention on `span` would cut through an existing one or override a person's work.
 */
export function isTaken(span: Span, mentions: readonly Mention[]): boolean {
  return mentions.some((mention) => {
    const whole = extent(mention.spans);
    if (mention.status === 'REJECTED') {
      return contains(whole, span) && contains(span, whole);
    }
    return overlaps(whole, span) && (isProtected(mention) || !contains(span, whole));
  });
}
