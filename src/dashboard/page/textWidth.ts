import { memoize } from '../../util/collections';

/** Returns a function that measures text in the page's font. All sizes are in pixels. */
export function textMeasurer(fontSize: number): (text: string) => number {
  const context = document.createElement('canvas').getContext('2d');
  if (!context) {
    return (text) => text.length * fontSize;
  }
  context.font = `${fontSize}px ${getComputedStyle(document.body).fontFamily}`;
  return memoize((text: string) => context.measureText(text).width);
}
