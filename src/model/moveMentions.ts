// Carries mentions over to another version of their text, where the edits are not known.
import { TextAlignment } from '../text/alignment';
import { hasJoinedWord } from '../text/contexts';
import { shiftSpan } from '../text/edits';
import type { Span } from '../text/span';
import { isPlaced, type Mention } from './mention';

/** Aligning takes a few hundred bytes for each character. */
const MAX_ALIGNED_LENGTH = 3_000_000;
/** So much unchanged text is aligned with the changed part, for the mentions that reach into it. */
const MARGIN = 300;

/**
 * Leaves out the mentions whose words have changed. So it does with all between the first and the last
 * difference, if those lie further apart than `maxAligned`. Misplaced mentions are returned as they are.
 */
export function moveMentions(
  mentions: readonly Mention[],
  from: string,
  to: string,
  maxAligned = MAX_ALIGNED_LENGTH,
): readonly Mention[] {
  if (from === to) {
    return mentions;
  }
  const move = moverOf(from, to, maxAligned);
  return mentions.flatMap((mention) => {
    if (!isPlaced(mention)) {
      return mention;
    }
    const spans = mention.spans.flatMap((span) => move(span) ?? []);
    return spans.length === mention.spans.length ? { ...mention, spans } : [];
  });
}

function moverOf(from: string, to: string, maxAligned: number): (span: Span) => Span | undefined {
  const changed = changedPart(from, to);
  const growth = to.length - from.length;
  const start = Math.max(0, changed.start - MARGIN);
  const end = changed.end + MARGIN;
  const [before, after] = [from.slice(start, end), to.slice(start, end + growth)];
  let alignment: TextAlignment | undefined;
  const aligned = (span: Span) => {
    if (
      Math.max(before.length, after.length) > maxAligned ||
      span.start < start ||
      span.end > end
    ) {
      return undefined;
    }
    const found = (alignment ??= new TextAlignment(before, after)).map(shiftSpan(span, -start));
    return found && shiftSpan(found, start);
  };
  return (span) => {
    if (span.end < changed.start || span.start > changed.end) {
      return span.end < changed.start ? span : shiftSpan(span, growth);
    }
    const moved =
      span.end === changed.start
        ? span
        : span.start === changed.end
          ? shiftSpan(span, growth)
          : aligned(span);
    return moved && !hasJoinedWord(quoteOf(from, span), quoteOf(to, moved)) ? moved : undefined;
  };
}

/** The part of `from` between the start and the end that the texts have in common. */
function changedPart(from: string, to: string): Span {
  const shorter = Math.min(from.length, to.length);
  let [head, tail] = [0, 0];
  while (head < shorter && from[head] === to[head]) {
    head++;
  }
  while (head + tail < shorter && from[from.length - 1 - tail] === to[to.length - 1 - tail]) {
    tail++;
  }
  return { start: head, end: from.length - tail };
}

/** Two units on each side hold the neighbouring character. */
function quoteOf(text: string, { start, end }: Span) {
  return {
    before: text.slice(Math.max(0, start - 2), start),
    text: text.slice(start, end),
    after: text.slice(end, end + 2),
  };
}
