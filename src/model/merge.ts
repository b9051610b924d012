import { countLeading, extent, overlaps, spansKey, type Span } from '../text/span';
import { compareMentions, type Mention } from './mention';

/**
 * Adds suggestions to stored mentions, in text order. A stored mention always stays, and hides the
 * suggestions that overlap it. A rejection, and any mention if `nested`, hides only its own span.
 */
export function withSuggestions(
  stored: readonly Mention[],
  suggestions: readonly Mention[],
  { nested = false }: { nested?: boolean },
): Mention[] {
  const taken = new Set(stored.map(({ spans }) => spansKey(spans)));
  const blocking = stored.filter(({ status }) => !nested && status !== 'REJECTED');
  const covered = union(blocking.flatMap(({ spans }) => spans));
  const isFree = ({ spans }: Mention) => {
    const whole = extent(spans);
    const next =
      covered[countLeading(covered.length, (index) => covered[index].end <= whole.start)];
    return !taken.has(spansKey(spans)) && !(next && overlaps(next, whole));
  };
  return [...stored, ...suggestions.filter(isFree)].sort(compareMentions);
}

/** The stretches that the spans cover, in text order and apart from each other. */
function union(spans: Span[]): Span[] {
  const stretches: Span[] = [];
  for (const { start, end } of spans.sort((a, b) => a.start - b.start)) {
    const last = stretches.at(-1);
    if (last && start <= last.end) {
      last.end = Math.max(last.end, end);
    } else {
      stretches.push({ start, end });
    }
  }
  return stretches;
}
