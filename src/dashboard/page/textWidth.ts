import { memoize } from '../../util/collections';

/** Gives the width of a text in the page's font. Both are in pixels. */
export function textMeasurer(fontSize: number): (text: string) => number {
  const context = document.createElement('canvas').getContext('2d');
  if (!context) {
    return (text) => text.length * fontSize;
  }
  context.font = `${fontSize}px ${getComputedStyle(document.body).fontFamily}`;
  return memoize((text: string) => context.measureText(text).width);
}
