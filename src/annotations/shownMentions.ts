import { differenceOf, sum, type Difference } from '../util/collections';
import { countLeading, overlaps, spansKey, type Span } from '../text/span';
import type { Mention } from '../model/mention';
import { compareMoving, mentionsOf, replaceInOrder, type MovingMention } from './movingMention';

/** 1 is forwards and -1 backwards. */
export type Direction = 1 | -1;

type List = readonly MovingMention[];

/** For more changes than this, merging again is quicker than finding each one's place. */
const MAX_UPDATED = 10;

/**
 * What `withSuggestions` gives, for an editor, which asks after every key. It is made in one pass
 * over numbers, and only the mentions that are looked at are spelt out. It holds while edits only shift them.
 */
export class ShownMentions {
  /** In text order. */
  all: List = [];
  decided = 0;
  /** Of all mentions, shown or not. It may be too long. */
  private longest = 0;
  private readonly nested: boolean;

  /** Both lists are in text order, and all in them have spans. */
  constructor(
    private stored: List,
    private suggestions: List,
    { nested = false }: { nested?: boolean },
  ) {
    this.nested = nested;
    this.merge();
  }

  /** Takes other lists. No stored mention of the last ones may have been more than shifted since. */
  update(stored: List, suggestions: List): void {
    const ofStored = differenceOf(this.stored, stored);
    const suggested = differenceOf(this.suggestions, suggestions);
    this.stored = stored;
    this.suggestions = suggestions;
    const changed = [ofStored, suggested].map(
      ({ removed, added }) => removed.length + added.length,
    );
    if (sum(changed) > MAX_UPDATED) {
      this.merge();
    } else if (sum(changed) > 0) {
      this.patch(ofStored, suggested);
    }
  }

  private merge(): void {
    const { stored, suggestions, nested } = this;
    const all: MovingMention[] = [];
    this.decided = this.longest = 0;
    let added = 0;
    let passed = 0;
    for (const suggestion of suggestions) {
      this.measure(suggestion);
      while (passed < stored.length && stored[passed].end <= suggestion.start) {
        passed++;
      }
      if (!isHidden(suggestion, stored, passed, nested)) {
        while (added < stored.length && compareMoving(stored[added], suggestion) <= 0) {
          all.push(this.count(stored[added++]));
        }
        all.push(suggestion);
      }
    }
    while (added < stored.length) {
      all.push(this.count(stored[added++]));
    }
    this.all = all;
  }

  private patch(ofStored: Difference<MovingMention>, suggested: Difference<MovingMention>): void {
    ofStored.added.forEach((mention) => this.count(mention));
    this.decided -= ofStored.removed.filter(({ isDecided }) => isDecided).length;
    suggested.added.forEach((mention) => this.measure(mention));
    const affected = [...ofStored.removed, ...ofStored.added].flatMap((mention) =>
      this.touching(this.suggestions, mention),
    );
    const inDoubt = [...new Set([...suggested.added, ...affected])];
    const visible = inDoubt.filter(
      (suggestion) => !isHidden(suggestion, this.touching(this.stored, suggestion), 0, this.nested),
    );
    this.all = replaceInOrder(
      this.all,
      [...new Set([...ofStored.removed, ...suggested.removed, ...inDoubt])],
      [...ofStored.added, ...visible],
    );
  }

  private count(stored: MovingMention): MovingMention {
    this.decided += Number(stored.isDecided);
    this.measure(stored);
    return stored;
  }

  private measure({ start, end }: Span): void {
    this.longest = Math.max(this.longest, end - start);
  }

  private touching(list: List, { start, end }: Span): List {
    const first = countLeading(list.length, (index) => list[index].start < start - this.longest);
    const last = countLeading(list.length, (index) => list[index].start <= end);
    return list.slice(first, last).filter((mention) => mention.end >= start);
  }

  /** The mentions whose extent touches a span, in text order. */
  near(span: Span): Mention[] {
    return mentionsOf(this.touching(this.all, span));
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
  stored: List,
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
