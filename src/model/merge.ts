import { countLeading, extent, overlaps, spansKey, union } from '../text/span';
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
