import { groupBy } from '../../util/collections';
import { extent, shareWords, spansKey } from '../../text/span';
import type { Draft, Step } from '../work';

/**
 * Resolves overlaps greedily, preferring drafts that are not tentative, then longer, then linked,
 * then earlier. With `nested`, it only removes duplicates on the same span.
 */
export const mergeOverlaps: Step = (work, { nested }) => {
  if (!work.hasGivenSpans) {
    work.drafts = nested ? onePerSpan(work.drafts) : withoutOverlaps(work.drafts);
  }
};

function onePerSpan(drafts: Draft[]): Draft[] {
  const bySpan = groupBy(drafts, ({ spans }) => spansKey(spans));
  return [...bySpan.values()].map((same) => same.sort(byPriority)[0]);
}

/**
 * Keeps the best non-overlapping drafts. The input must be in text order; only overlaps are ranked.
 * Members of a list may share words.
 */
export function withoutOverlaps(drafts: readonly Draft[], order = byPriority): Draft[] {
  const kept: Draft[] = [];
  for (let from = 0, to = 1; from < drafts.length; from = to++) {
    let { end } = extent(drafts[from].spans);
    for (; to < drafts.length && drafts[to].spans[0].start < end; to++) {
      end = Math.max(end, extent(drafts[to].spans).end);
    }
    if (to === from + 1) {
      kept.push(drafts[from]);
    } else {
      bestOf(drafts.slice(from, to), end, order).forEach((draft) => kept.push(draft));
    }
  }
  return kept;
}

function bestOf(overlapping: Draft[], lastEnd: number, order: typeof byPriority): Draft[] {
  const origin = overlapping[0].spans[0].start;
  const owners = new Array<Draft | undefined>(lastEnd - origin).fill(undefined);
  return overlapping.sort(order).filter((draft) => {
    const { spans } = draft;
    const isRival = (owner?: Draft) => owner !== undefined && !shareWords(owner.spans, spans);
    const isFree = spans.every(
      ({ start, end }) => !owners.slice(start - origin, end - origin).some(isRival),
    );
    if (isFree) {
      spans.forEach(({ start, end }) => owners.fill(draft, start - origin, end - origin));
    }
    return isFree;
  });
}

export function byPriority(a: Draft, b: Draft): number {
  const lengthOf = ({ spans }: Draft) => extent(spans).end - extent(spans).start;
  return (
    Number(a.isTentative ?? false) - Number(b.isTentative ?? false) ||
    lengthOf(b) - lengthOf(a) ||
    Number(!a.link) - Number(!b.link) ||
    a.spans[0].start - b.spans[0].start
  );
}
