import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { mapAgain } from '../../util/collections';
import { formatCount } from '../wording';
import { savedScroll, saveScroll } from './view';

/** Returns a ref for an element whose scroll position is saved and restored. */
export function useSavedScroll(name: string) {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = ref.current;
    const save = () => saveScroll(name, element?.scrollTop ?? 0);
    element?.scrollTo(0, savedScroll(name));
    element?.addEventListener('scroll', save);
    return () => element?.removeEventListener('scroll', save);
  }, [name]);
  return ref;
}

/** Returns an element's inner size. While the element is hidden, its last size is kept. */
export function useSize(ref: { current: HTMLElement | null }): { width: number; height: number } {
  const [size, setSize] = useState({ width: window.innerWidth, height: window.innerHeight });
  useLayoutEffect(() => {
    const element = ref.current;
    if (!element) {
      return;
    }
    const measure = () => {
      if (element.clientWidth > 0) {
        setSize({ width: element.clientWidth, height: element.clientHeight });
      }
    };
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, [ref]);
  return size;
}

/** Maps a list that a fix changes only in places. The function is made again when `inputs` change. */
export function useMapped<Item, Result>(
  items: readonly Item[],
  make: () => (item: Item) => Result,
  inputs: unknown[] = [],
): Result[] {
  return useMemo(() => mapAgain(make()), inputs)(items);
}

/** Returns the first items of a long list, and a "Show more" button. */
export function useFirst<Item>(items: Item[], step: number): [Item[], ComponentChildren] {
  const [limit, setLimit] = useState(step);
  const more = items.length > limit && (
    <button class="link more" onClick={() => setLimit(limit * 3)}>
      Show more ({formatCount(items.length - limit)} left)
    </button>
  );
  return [items.slice(0, limit), more];
}
