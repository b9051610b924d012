import { groupBy } from '../../text/collections';
import { countLeading, type Span } from '../../text/span';
import type { Annotation } from '../annotations';

/** Anything that stands at spans of a document. An annotation does. */
export interface Located {
  document: { id: string };
  mention: { spans: Span[] };
}

/** A place that can be looked up, by the `spanKey` that an annotation there would have. */
export type Spot = Located & Pick<Annotation, 'document' | 'spanKey'>;

/** One document's items in text order. */
interface Lineup<Item> {
  items: Item[];
  /** For each, the furthest end of it and all before it. */
  reach: number[];
}

/** Finds the items that overlap a place. A discontinuous mention covers its gaps. */
export class SpanIndex<Item extends Located> {
  private readonly byDocument = new Map<string, Lineup<Item>>();

  constructor(all: readonly Item[]) {
    for (const [id, items] of groupBy(all, ({ document }) => document.id)) {
      items.sort((a, b) => startOf(a) - startOf(b) || endOf(b) - endOf(a));
      let furthest = 0;
      const reach = items.map((item) => (furthest = Math.max(furthest, endOf(item))));
      this.byDocument.set(id, { items, reach });
    }
  }

  /** In text order. */
  overlapping(place: Located): Item[] {
    const found: Item[] = [];
    const lineup = this.byDocument.get(place.document.id);
    if (!lineup) {
      return found;
    }
    const { items, reach } = lineup;
    const start = startOf(place);
    const end = endOf(place);
    let index = countLeading(items.length, (other) => reach[other] <= start);
    for (; index < items.length && startOf(items[index]) < end; index++) {
      if (endOf(items[index]) > start) {
        found.push(items[index]);
      }
    }
    return found;
  }
}

function startOf({ mention }: Located): number {
  return mention.spans[0].start;
}

function endOf({ mention: { spans } }: Located): number {
  return spans[spans.length - 1].end;
}
