// Virtual scrolling: a long list renders only the rows that are in or near its viewport.

import { useMemo, useState } from 'preact/hooks';
import { countLeading } from '../../text/span';
import { useSize } from './hooks';

interface Options<Item> {
  /** Returns a row's height in pixels. Heights are computed again only when `items` changes. */
  heightOf: (item: Item) => number;
  /** How many pixels beyond each edge of the viewport to render, so that scrolling shows no gap. */
  overscan: number;
  initialScrollTop?: number;
}

/** Works out which rows of a scrolling container to render. Attach `onScroll` to the container. */
export function useVirtualRows<Item>(
  container: { readonly current: HTMLElement | null },
  items: readonly Item[],
  { heightOf, overscan, initialScrollTop = 0 }: Options<Item>,
) {
  const { height } = useSize(container);
  const [scrollTop, setScrollTop] = useState(initialScrollTop);
  const tops = useMemo(() => topsOf(items, heightOf), [items]);
  const rowAt = (y: number) => countLeading(items.length - 1, (row) => tops[row + 1] <= y);
  // When the list shrinks, `scrollTop` is too large until the next scroll event.
  const top = Math.min(scrollTop, Math.max(0, tops[items.length] - height));
  const first = rowAt(top - overscan);
  const end = Math.min(items.length, rowAt(top + height + overscan) + 1);
  return {
    /** The indexes of the rows to render, in order. */
    visible: Array.from({ length: end - first }, (_, offset) => first + offset),
    /** The top offset of each row, followed by the total height. */
    tops,
    /** The height of the viewport. */
    height,
    /** Returns the index of the row at an offset, or of the nearest row. */
    rowAt,
    onScroll: () => setScrollTop(container.current?.scrollTop ?? 0),
  };
}

/** Scrolls a container as little as possible to show the range from `top` to `bottom`. */
export function revealRange(container: HTMLElement, top: number, bottom: number): void {
  container.scrollTop = Math.min(
    top,
    Math.max(container.scrollTop, bottom - container.clientHeight),
  );
}

function topsOf<Item>(items: readonly Item[], heightOf: (item: Item) => number): Float64Array {
  const tops = new Float64Array(items.length + 1);
  items.forEach((item, row) => (tops[row + 1] = tops[row] + heightOf(item)));
  return tops;
}
