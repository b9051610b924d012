import { memoize } from '../util/collections';
import type { EditRun } from '../text/editRun';
import { shiftSpan } from '../text/edits';
import { compareSpans, countLeading, type Span } from '../text/span';
import { compareText } from '../util/strings';
import type { Mention, MentionData } from '../model/mention';

/**
 * A mention in a text that is being edited. A keystroke moves every mention after it, so moving
 * only changes the two numbers of its extent. Its spans are worked out when they are asked for, and
 * those that have been given out never change.
 */
export abstract class MovingMention implements Span {
  /** Both are 0 while it has no spans. */
  start = 0;
  end = 0;
  /** How many spans it has. */
  parts = 0;
  /** Kept only if there are several, as thousands of lists would keep the garbage collector busy. */
  private lastSpans: Span[] | undefined = undefined;

  abstract get reading(): MentionData;
  /** These are asked of every mention at every key, where reaching into `reading` is too slow. */
  abstract readonly isDecided: boolean;
  abstract readonly isRejected: boolean;

  /** Absent while its words are not in the text. */
  get spans(): Span[] | undefined {
    const { start, end, parts, lastSpans } = this;
    if (parts === 1) {
      return [{ start, end }];
    }
    return lastSpans?.map((span) => shiftSpan(span, start - lastSpans[0].start));
  }

  set spans(spans: Span[] | undefined) {
    this.parts = spans?.length ?? 0;
    this.lastSpans = this.parts > 1 ? spans : undefined;
    this.start = spans?.[0].start ?? 0;
    this.end = spans?.[spans.length - 1].end ?? 0;
  }

  get mention(): Mention | undefined {
    const { spans } = this;
    // V8 takes ten times as long to spread the reading and then add to it.
    return spans && Object.assign({}, this.reading, { spans });
  }

  shift(distance: number): void {
    this.start += distance;
    this.end += distance;
  }
}

/**
 * Shifts the mentions that some edits do not touch, and gives the others. This is the one pass over
 * all that a key costs. It calls nothing for most, as the first keys come before V8 has optimised it.
 */
export function shiftUntouched<Moving extends MovingMention>(
  all: Iterable<Moving>,
  run: EditRun,
): Moving[] {
  const others: Moving[] = [];
  let gap = run.gapAt(0);
  for (const mention of all) {
    if (mention.start <= gap.after || mention.start >= gap.before) {
      gap = run.gapAt(mention.start);
    }
    if (mention.parts > 0 && mention.end < gap.before) {
      mention.start += gap.shift;
      mention.end += gap.shift;
    } else {
      others.push(mention);
    }
  }
  return others;
}

/** Gives equal strings as one, which takes less memory and is quicker to look up. */
const shared = memoize((text: string) => text);

/** Equal for mentions that say the same of the same words. */
export function groupingKeyOf(
  words: string,
  { status, link, className, provenance }: MentionData,
): string {
  return shared(JSON.stringify([words, status, link, className, provenance?.matcher]));
}

/** The order of `compareMentions`. */
export function compareMoving(a: MovingMention, b: MovingMention): number {
  return (
    compareSpans(a, b) ||
    a.parts - b.parts ||
    compareText(a.reading.className ?? '', b.reading.className ?? '')
  );
}

/** For more changes than this, sorting again is quicker than finding each one's place. */
const MAX_SPLICED = 20;

/** A list in text order, with some taken out and others put in. */
export function replaceInOrder<Moving extends MovingMention>(
  all: readonly Moving[],
  removed: readonly Moving[],
  added: readonly Moving[],
): readonly Moving[] {
  if (removed.length + added.length > MAX_SPLICED) {
    const gone = new Set(removed);
    return [...all.filter((one) => !gone.has(one)), ...added].sort(compareMoving);
  }
  // A copy that then grows gets room to spare, and a long one is too large to be collected cheaply.
  let changed = all;
  for (const one of removed) {
    const index = changed.indexOf(one);
    changed = index < 0 ? changed : changed.toSpliced(index, 1);
  }
  for (const one of added) {
    const index = countLeading(changed.length, (at) => compareMoving(changed[at], one) <= 0);
    changed = changed.toSpliced(index, 0, one);
  }
  return changed;
}

/** Gives a function for the spans that the mention at an index has now. It holds no object for each. */
export function recordSpans(all: readonly MovingMention[]): (index: number) => Span[] | undefined {
  const starts = all.map(({ start }) => start);
  const ends = all.map(({ end }) => end);
  const several = all.map((mention) => (mention.parts > 1 ? mention.spans : undefined));
  return (index) => {
    const span = { start: starts[index], end: ends[index] };
    return several[index] ?? (span.end > 0 ? [span] : undefined);
  };
}

export function mentionsOf(moving: readonly MovingMention[]): Mention[] {
  return moving.map(({ mention }) => mention).filter((mention) => mention !== undefined);
}
