import { countLeading, extent, type Span } from '../text/span';

/**
 * Returns a function that finds the items overlapping a span. `items` must be sorted by start, and
 * results keep that order. A discontinuous item counts as one whole span. An item that covers the
 * entire text does not slow the search.
 */
export function overlapSearch<Item>(
  items: readonly Item[],
  spansOf: (item: Item) => readonly Span[],
): (span: Span) => Item[] {
  const extents = items.map((item) => extent(spansOf(item)));
  // For each item, the nearest earlier item that ends later. The search can skip those in between.
  const endsLater: number[] = [];
  extents.forEach(({ end }, index) => {
    let other = index - 1;
    while (other >= 0 && extents[other].end <= end) {
      other = endsLater[other];
    }
    endsLater.push(other);
  });
  return ({ start, end }) => {
    const found: Item[] = [];
    let index = countLeading(extents.length, (other) => extents[other].start < end) - 1;
    while (index >= 0) {
      if (extents[index].end > start) {
        found.push(items[index--]);
      } else {
        index = endsLater[index];
      }
    }
    return found.reverse();
  };
}
