import { Anchors } from '../../text/anchor';
import type { Span } from '../../text/span';

/** Where spans of the text that was scored, in text order, are in that text as it is now. */
export function placesIn(
  text: string,
  scoredText: string,
  places: readonly Span[][],
): (Span[] | undefined)[] {
  if (text === scoredText) {
    return [...places];
  }
  const scored = new Anchors(scoredText);
  return new Anchors(text)
    .place(places.map((spans) => scored.create(spans)))
    .map((placement) => placement?.spans);
}
