import { compareMentions, type Mention } from '../model/mention';
import { countLeading, extent, touches, type Span } from '../text/span';

/**
 * An unchanging list in text order. Looking at a range or replacing it examines only the items
 * there, so a decision costs about the same in a text of any length.
 */
export class MentionList<Item = Mention> {
  /** No item is longer than this, which limits how far back a search must look. */
  private longest?: number;

  constructor(
    readonly all: readonly Item[],
    private readonly mentionOf: (item: Item) => Mention,
  ) {}

  static of(mentions: readonly Mention[]): MentionList {
    return new MentionList(mentions, (mention) => mention);
  }

  /** The items whose extent overlaps or meets a range. */
  near(range: Span): Item[] {
    return this.all.slice(...this.indexesAround(range)).filter((item) => this.touches(item, range));
  }

  /** Returns a list with `items` in place of those near a range. Each of them must touch the range. */
  replacing(range: Span, items: readonly Item[]): MentionList<Item> {
    const longest = Math.max(this.longestLength, this.longestOf(items));
    const [first, last] = this.indexesAround(range, longest);
    const between = this.all
      .slice(first, last)
      .filter((item) => !this.touches(item, range))
      .concat(items)
      .sort((a, b) => compareMentions(this.mentionOf(a), this.mentionOf(b)));
    const all = this.all.slice(0, first).concat(between, this.all.slice(last));
    return Object.assign(new MentionList(all, this.mentionOf), { longest });
  }

  private indexesAround({ start, end }: Span, longest = this.longestLength): [number, number] {
    const { all } = this;
    const startAt = (index: number) => this.mentionOf(all[index]).spans[0].start;
    return [
      countLeading(all.length, (index) => startAt(index) < start - longest),
      countLeading(all.length, (index) => startAt(index) <= end),
    ];
  }

  private touches(item: Item, range: Span): boolean {
    return touches(extent(this.mentionOf(item).spans), range);
  }

  private get longestLength(): number {
    return (this.longest ??= this.longestOf(this.all));
  }

  private longestOf(items: readonly Item[]): number {
    return items.reduce((longest, item) => {
      const { start, end } = extent(this.mentionOf(item).spans);
      return Math.max(longest, end - start);
    }, 0);
  }
}
