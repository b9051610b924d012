import { addTo } from '../../text/collections';
import { compareSpans, countLeading, extent, type Span } from '../../text/span';
import type { Annotation } from '../annotations';

/** Anything that stands at spans of a document. An annotation does. */
export interface Located {
  document: { id: string };
  mention: { spans: Span[] };
}

/** A place that can be looked up, by the `spanKey` that an annotation there would have. */
export type Spot = Located & Pick<Annotation, 'document' | 'spanKey'>;

interface Entry<Item> extends Span {
  item: Item;
  /** The furthest end of this entry and all before it. */
  reach: number;
}

/** Finds the items that overlap a place. A discontinuous mention covers its gaps. */
export class SpanIndex<Item extends Located> {
  private readonly byDocument = new Map<string, Entry<Item>[]>();

  constructor(items: readonly Item[]) {
    for (const item of items) {
      const { start, end } = extent(item.mention.spans);
      addTo(this.byDocument, item.document.id, { start, end, item, reach: 0 });
    }
    for (const entries of this.byDocument.values()) {
      let reach = 0;
      for (const entry of entries.sort(compareSpans)) {
        reach = Math.max(reach, entry.end);
        entry.reach = reach;
      }
    }
  }

  /** In text order. */
  overlapping({ document, mention }: Located): Item[] {
    const { start, end } = extent(mention.spans);
    const entries = this.byDocument.get(document.id) ?? [];
    const found: Item[] = [];
    let index = countLeading(entries.length, (place) => entries[place].reach <= start);
    for (; index < entries.length && entries[index].start < end; index++) {
      if (entries[index].end > start) {
        found.push(entries[index].item);
      }
    }
    return found;
  }
}
