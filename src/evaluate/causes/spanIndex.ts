import { groupBy } from '../../text/collections';
import { compareSpans, countLeading, extent, type Span, spansKey } from '../../text/span';

/** Anything that stands at spans of a document. An annotation does. */
export interface Located {
  document: { id: string };
  mention: { spans: Span[] };
}

/** Equal for the same spans of the same document. */
export function locationKey({ document, mention }: Located): string {
  return `${spansKey(mention.spans)} ${document.id}`;
}

interface Entry<Item> extends Span {
  item: Item;
  /** The furthest end of this entry and all before it. */
  reach: number;
}

/** Finds the items that overlap a place. A discontinuous mention covers its gaps. */
export class SpanIndex<Item> {
  private readonly byDocument = new Map<string, Entry<Item>[]>();

  constructor(items: Iterable<Item>, locate: (item: Item) => Located) {
    for (const [id, group] of groupBy(items, (item) => locate(item).document.id)) {
      const entries = group
        .map((item) => ({ ...extent(locate(item).mention.spans), item, reach: 0 }))
        .sort(compareSpans);
      let reach = 0;
      for (const entry of entries) {
        reach = Math.max(reach, entry.end);
        entry.reach = reach;
      }
      this.byDocument.set(id, entries);
    }
  }

  /** In text order. */
  overlapping({ document, mention }: Located): Item[] {
    const { start, end } = extent(mention.spans);
    const entries = this.byDocument.get(document.id) ?? [];
    const from = countLeading(entries.length, (index) => entries[index].reach <= start);
    const to = countLeading(entries.length, (index) => entries[index].start < end);
    return entries
      .slice(from, to)
      .filter((entry) => entry.end > start)
      .map(({ item }) => item);
  }
}
