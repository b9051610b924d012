import { shiftSpan } from '../text/edits';
import { compareSpans, type Span } from '../text/span';
import { compareText } from '../text/strings';
import type { Mention } from './mention';

/** All of a mention but its place. */
export type Reading = Omit<Mention, 'spans'>;

/**
 * A mention in a text that is being edited. A keystroke moves every mention after it, so moving
 * only changes the two numbers of its extent. Its spans are worked out when they are asked for, and
 * those that have been given out never change.
 */
export abstract class MovingMention implements Span {
  /** These mean nothing while it has no spans. */
  start = 0;
  end = 0;
  /** How many spans it has. */
  parts = 0;
  private lastSpans: Span[] | undefined;

  abstract get reading(): Reading;
  /** These are asked of every mention at every key, where reaching into `reading` is too slow. */
  abstract readonly isDecided: boolean;
  abstract readonly isRejected: boolean;

  /** Absent while its words are not in the text. */
  get spans(): Span[] | undefined {
    const distance = this.lastSpans ? this.start - this.lastSpans[0].start : 0;
    if (distance !== 0) {
      this.lastSpans = this.lastSpans?.map((span) => shiftSpan(span, distance));
    }
    return this.lastSpans;
  }

  set spans(spans: Span[] | undefined) {
    this.lastSpans = spans;
    this.parts = spans?.length ?? 0;
    this.start = spans?.[0].start ?? 0;
    this.end = spans?.[spans.length - 1].end ?? 0;
  }

  get mention(): Mention | undefined {
    const { spans } = this;
    return spans && { ...this.reading, spans };
  }

  shift(distance: number): void {
    this.start += distance;
    this.end += distance;
  }
}

/** The order of `compareMentions`. */
export function compareMoving(a: MovingMention, b: MovingMention): number {
  return (
    compareSpans(a, b) ||
    a.parts - b.parts ||
    compareText(a.reading.className ?? '', b.reading.className ?? '')
  );
}

export function mentionsOf(moving: readonly MovingMention[]): Mention[] {
  return moving.map(({ mention }) => mention).filter((mention) => mention !== undefined);
}
