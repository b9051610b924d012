import type { Anchor } from '../text/anchor';
import { runTogether } from '../text/characters';
import { groupBy } from '../text/collections';
import { editDistance } from '../text/distance';
import { spansKey, type Span } from '../text/span';
import type { AnnotationFile } from './annotationFile';
import type { Tracked } from './tracked';

/** Words with a smaller share of their characters left are other words. */
const MIN_LIKENESS = 0.5;
/** How far from its offsets a mention's changed words are sought, if we did not see the edit. */
const SEARCH_REACH = 400;
const NEIGHBOUR_LENGTH = 12;

/** Stored mentions that a person should look at. */
export interface Doubt {
  kind: 'lost' | 'moved' | 'conflict';
  /** Several in a conflict, and otherwise one. */
  mentions: Tracked[];
  /** Where they are, or were. */
  span: Span;
}

/** In text order. */
export function doubtsIn(file: AnnotationFile): Doubt[] {
  const doubts: Doubt[] = [];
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

function extentOf({ start, end }: Tracked): Span {
  return { start, end };
}

/** The words that a lost mention's have been changed into, as when a typo was mended. */
export function changedWords(file: AnnotationFile, { mentions, span }: Doubt): Span | undefined {
  const text = file.currentText;
  const [{ record, loss }] = mentions;
  if (record.anchor.spans.length > 1) {
    return undefined;
  }
  const was = Array.from(record.anchor.text.toLowerCase());
  const likeness = ({ start, end }: Span) => {
    const is = Array.from(text.slice(start, end).toLowerCase());
    return 1 - editDistance(was, is) / Math.max(was.length, is.length);
  };
  // A reload replaces whole lines, and then what remains says little.
  const wasTypedOver = loss && span.end - span.start <= 2 * record.anchor.text.length;
  const between = betweenNeighbours(text, record.anchor, span);
  const [best] = [...between, span]
    .map((place) => wholeWords(text, place))
    .filter(({ start, end }) => start < end && end - start <= 4 * record.anchor.text.length)
    .sort((a, b) => likeness(b) - likeness(a));
  if (best && likeness(best) >= MIN_LIKENESS) {
    return best;
  }
  const typed = wholeWords(text, span);
  return wasTypedOver && typed.start < typed.end ? typed : undefined;
}

/** Stretches of the old length that follow what stood before the words, or precede what stood after. */
function betweenNeighbours(text: string, anchor: Anchor, near: Span): Span[] {
  const from = Math.max(0, near.start - SEARCH_REACH);
  const nearby = text.slice(from, near.end + SEARCH_REACH);
  const before = anchor.before.slice(-NEIGHBOUR_LENGTH).replace(/^[^]*\n/, '');
  const after = anchor.after.slice(0, NEIGHBOUR_LENGTH).split('\n')[0];
  const start = before && nearby.includes(before) && from + nearby.indexOf(before) + before.length;
  const end = after && nearby.includes(after) && from + nearby.indexOf(after);
  const { length } = anchor.text;
  const places = [
    start && end && { start, end },
    start && { start, end: Math.min(text.length, start + length) },
    end && { start: Math.max(0, end - length), end },
  ];
  return places.filter((place) => typeof place === 'object');
}

function wholeWords(text: string, span: Span): Span {
  const splitsWord = (offset: number) =>
    runTogether(text.slice(Math.max(0, offset - 2), offset), text.slice(offset, offset + 2));
  const piece = text.slice(span.start, span.end);
  let start = span.end - piece.trimStart().length;
  let end = start + piece.trim().length;
  while (splitsWord(start)) {
    start--;
  }
  while (splitsWord(end)) {
    end++;
  }
  return { start, end };
}
