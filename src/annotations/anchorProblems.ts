import { groupBy } from '../util/collections';
import { spansKey, type Span } from '../text/span';
import type { AnnotationFile } from './annotationFile';
import type { StoredMention } from './storedMention';

/** Stored mentions that a person should look at. */
export interface AnchorProblem {
  kind: 'lost' | 'moved' | 'conflict';
  /** Several in a conflict, and otherwise one. */
  mentions: StoredMention[];
  /** Where they are, or were. */
  span: Span;
}

/** In text order. */
export function anchorProblemsIn(file: AnnotationFile): AnchorProblem[] {
  const doubts: AnchorProblem[] = [];
  for (const tracked of file.stored) {
    if (!tracked.isPlaced) {
      const span = tracked.loss?.remains ?? file.anchors.formerPlace(tracked.record.anchor);
      doubts.push({ kind: 'lost', mentions: [tracked], span });
    } else if (tracked.approximate) {
      doubts.push({ kind: 'moved', mentions: [tracked], span: extentOf(tracked) });
    }
  }
  const decided = file.placed.filter(({ isDecided }) => isDecided);
  const sharingStart = decided.filter(
    ({ start }, index) =>
      start === decided[index - 1]?.start || start === decided[index + 1]?.start,
  );
  for (const mentions of groupBy(sharingStart, ({ spans = [] }) => spansKey(spans)).values()) {
    if (mentions.length > 1) {
      doubts.push({ kind: 'conflict', mentions, span: extentOf(mentions[0]) });
    }
  }
  return doubts.sort((a, b) => a.span.start - b.span.start);
}

function extentOf({ start, end }: StoredMention): Span {
  return { start, end };
}
