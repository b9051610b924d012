import { countLeading, overlaps, spansKey, type Span } from '../text/span';
import type { Mention } from './mention';
import { compareMoving, mentionsOf, type MovingMention } from './movingMention';

/** 1 is forwards and -1 backwards. */
export type Direction = 1 | -1;

/**
 * What `withSuggestions` gives, for an editor, which asks after every key. It is made in one pass
 * over numbers, and only the mentions that are looked at are spelt out. It holds while edits only shift them.
 */
export class ShownMentions {
  /** In text order. */
  readonly all: MovingMention[] = [];
  decided = 0;
  private longest = 0;

  /** Both lists are in text order, and all in them have spans. */
  constructor(
    stored: readonly MovingMention[],
    suggestions: readonly MovingMention[],
    { nested = false }: { nested?: boolean },
  ) {
    let added = 0;
    let passed = 0;
    for (const suggestion of suggestions) {
      while (passed < stored.length && stored[passed].end <= suggestion.start) {
        passed++;
      }
      if (!isHidden(suggestion, stored, passed, nested)) {
        while (added < stored.length && compareMoving(stored[added], suggestion) <= 0) {
          this.add(stored[added++]);
        }
        this.add(suggestion);
      }
    }
    while (added < stored.length) {
      this.add(stored[added++]);
    }
  }

  private add(mention: MovingMention): void {
    this.all.push(mention);
    this.decided += Number(mention.isDecided);
    this.longest = Math.max(this.longest, mention.end - mention.start);
  }

  /** The mentions whose extent touches a span, in text order. */
  near({ start, end }: Span): Mention[] {
    const { all, longest } = this;
    const first = countLeading(all.length, (index) => all[index].start < start - longest);
    const last = countLeading(all.length, (index) => all[index].start <= end);
    return mentionsOf(all.slice(first, last).filter((mention) => mention.end >= start));
  }

  /**
   * The nearest wanted mention beyond some spans, and whether it took going round the end of the
   * text to get there.
   */
  next(
    from: readonly Span[],
    direction: Direction,
    isWanted: (mention: MovingMention) => boolean,
  ): { mention: Mention; isAhead: boolean } | undefined {
    const { all } = this;
    const orderOf = ({ start, end, parts }: MovingMention) =>
      start - from[0].start || from[from.length - 1].end - end || parts - from.length;
    const nearest =
      direction === 1
        ? countLeading(all.length, (index) => orderOf(all[index]) <= 0)
        : countLeading(all.length, (index) => orderOf(all[index]) < 0) - 1;
    for (let steps = 0; steps < all.length; steps++) {
      const index = nearest + direction * steps;
      const candidate = all[(index + all.length) % all.length];
      const mention = isWanted(candidate) && candidate.mention;
      if (mention) {
        return { mention, isAhead: index >= 0 && index < all.length };
      }
    }
    return undefined;
  }
}

/** The stored mentions before `first` end before the suggestion starts. */
function isHidden(
  suggestion: MovingMention,
  stored: readonly MovingMention[],
  first: number,
  nested: boolean,
): boolean {
  for (let index = first; index < stored.length && stored[index].start < suggestion.end; index++) {
    if (stored[index].end > suggestion.start && hides(stored[index], suggestion, nested)) {
      return true;
    }
  }
  return false;
}

/** Their extents overlap. */
function hides(stored: MovingMention, suggestion: MovingMention, nested: boolean): boolean {
  if (!nested && !stored.isRejected) {
    return stored.parts === 1 || (stored.spans ?? []).some((span) => overlaps(span, suggestion));
  }
  const isAlike =
    stored.start === suggestion.start &&
    stored.end === suggestion.end &&
    stored.parts === suggestion.parts;
  return (
    isAlike &&
    (stored.parts === 1 || spansKey(stored.spans ?? []) === spansKey(suggestion.spans ?? []))
  );
}
