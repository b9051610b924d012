import { extent, overlaps, shareWords, spansKey } from '../text/span';
import { compareMentions, isDecided, type Mention } from './mention';

/**
 * Lays stored mentions over suggestions, and returns both in text order. A stored mention always
 * stays, and hides the suggestions that overlap it. A rejection, and any mention if `nested`, hides
 * only a suggestion with the same spans. So it is with a link that a text has in its markup.
 */
export function withSuggestions(
  stored: readonly Mention[],
  suggestions: readonly Mention[],
  { nested = false }: { nested?: boolean },
): Mention[] {
  const inOrder = stored.toSorted(compareMentions);
  // The editor calls this after each decision, so it is one sweep over both lists.
  let nearby: Mention[] = [];
  let next = 0;
  const visible = suggestions.toSorted(compareMentions).filter((suggestion) => {
    const { start, end } = extent(suggestion.spans);
    while (next < inOrder.length && inOrder[next].spans[0].start < end) {
      nearby.push(inOrder[next++]);
    }
    nearby = nearby.filter(({ spans }) => spans[spans.length - 1].end > start);
    return !nearby.some((mention) => hides(mention, suggestion, nested));
  });
  return inOrder.concat(visible).sort(compareMentions);
}

function hides(stored: Mention, suggestion: Mention, nested: boolean): boolean {
  if (nested || stored.status === 'REJECTED' || isDecided(suggestion)) {
    return spansKey(stored.spans) === spansKey(suggestion.spans);
  }
  const whole = extent(suggestion.spans);
  return (
    stored.spans.some((span) => overlaps(span, whole)) &&
    !shareWords(stored.spans, suggestion.spans)
  );
}
