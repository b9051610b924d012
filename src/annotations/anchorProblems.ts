import { isDecided } from '../model/mention';
import { spansKey, type Span } from '../text/span';
import { groupBy } from '../util/collections';
import type { AnnotatedFile } from './annotatedFile';
import type { StoredMention } from './storedMention';

/** Stored mentions that the user should check: their words are gone, their context has changed, or they contradict each other. */
export interface AnchorProblem {
  kind: 'lost' | 'moved' | 'conflict';
  /** Several in a conflict, and otherwise one. */
  mentions: StoredMention[];
  /** Where they are, or were. */
  span: Span;
}

/** Returns them in text order. */
export function anchorProblemsIn(file: AnnotatedFile): AnchorProblem[] {
  const problemOf = (kind: AnchorProblem['kind'], mentions: StoredMention[]): AnchorProblem => {
    const [{ extent, record }] = mentions;
    return { kind, mentions, span: extent ?? file.anchors.formerPlace(record.anchor) };
  };
  const uncertain = file.stored.filter(({ isPlaced, approximate }) => !isPlaced || approximate);
  return [
    ...uncertain.map((mention) => problemOf(mention.isPlaced ? 'moved' : 'lost', [mention])),
    ...conflictsIn(file).map((mentions) => problemOf('conflict', mentions)),
  ].sort((a, b) => a.span.start - b.span.start);
}

/** The groups of decisions that have the same spans. */
function conflictsIn(file: AnnotatedFile): StoredMention[][] {
  const decided = file.placed.filter(({ data }) => isDecided(data));
  const starts = decided.map(({ spans }) => spans?.[0].start);
  const sharingStart = decided.filter(
    (_, index) => starts[index] === starts[index - 1] || starts[index] === starts[index + 1],
  );
  const groups = groupBy(sharingStart, ({ spans = [] }) => spansKey(spans));
  return [...groups.values()].filter(({ length }) => length > 1);
}
