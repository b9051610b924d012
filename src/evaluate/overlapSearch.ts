import { countLeading, extent, type Span } from '../text/span';

/**
 * Finds the items that overlap a span, in their order, which must be that of their starts.
 * A discontinuous item covers its gaps. One item that covers the whole text does not slow it.
 */
export function overlapSearch<Item>(
  items: readonly Item[],
  spansOf: (item: Item) => readonly Span[],
): (span: Span) => Item[] {
  const extents = items.map((item) => extent(spansOf(item)));
  // For each item, the nearest before it that ends later. Those between cannot reach further than it.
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
