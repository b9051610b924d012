import { extent, spansKey } from '../../text/span';
import type { Draft, Step } from '../work';

/**
 * Of mentions that overlap, keeps the better: a sure one before a doubtful one, then the longer, then
 * the linked, then the earlier. Two that do not overlap each other can both stay. With `nested` all do.
 */
export const mergeOverlaps: Step = (work, { nested }) => {
  if (!work.hasGivenSpans) {
    work.drafts = nested ? onePerSpan(work.drafts) : withoutOverlaps(work.drafts, work.text.length);
  }
};

function onePerSpan(drafts: Draft[]): Draft[] {
  return [
    ...new Map(
      drafts
        .toSorted(byMerit)
        .reverse()
        .map((draft) => [spansKey(draft.spans), draft]),
    ).values(),
  ];
}

export function withoutOverlaps(drafts: readonly Draft[], textLength: number): Draft[] {
  const covered = new Uint8Array(textLength);
  return drafts.toSorted(byMerit).filter(({ spans }) => {
    const isFree = spans.every(({ start, end }) => !covered.subarray(start, end).includes(1));
    if (isFree) {
      spans.forEach(({ start, end }) => covered.fill(1, start, end));
    }
    return isFree;
  });
}

function byMerit(a: Draft, b: Draft): number {
  const lengthOf = ({ spans }: Draft) => extent(spans).end - extent(spans).start;
  return (
    Number(a.isDoubtful ?? false) - Number(b.isDoubtful ?? false) ||
    lengthOf(b) - lengthOf(a) ||
    Number(!a.link) - Number(!b.link) ||
    a.spans[0].start - b.spans[0].start
  );
}
