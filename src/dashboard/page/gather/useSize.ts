import { useLayoutEffect, useState } from 'preact/hooks';

const UNTIL_MEASURED = { width: 560, height: 400 };

/** The inner size of an element. While it is hidden, it keeps its last. */
export function useSize(element: { current: HTMLElement | null }): typeof UNTIL_MEASURED {
  const [size, setSize] = useState(UNTIL_MEASURED);
  useLayoutEffect(() => {
    function measure() {
      if (element.current?.clientWidth) {
        setSize({ width: element.current.clientWidth, height: element.current.clientHeight });
      }
    }
    const observer = new ResizeObserver(measure);
    if (element.current) {
      observer.observe(element.current);
    }
    measure();
    return () => observer.disconnect();
  }, []);
  return size;
}
