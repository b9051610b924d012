import type { SidecarRecord } from '../formats/sidecar';
import type { Mention, MentionData } from '../model/mention';
import { wordsOfAnchor } from '../text/anchor';
import { shiftSpan } from '../text/edits';
import type { Span } from '../text/span';
import type { Loss } from './excerpts';

/** Where a stored mention is in the current text, and how certain that is. */
export type Place = Pick<StoredMention, 'spans' | 'loss' | 'approximate'>;

/** A sidecar's record, and its place in the current text. Undo and saving know it by its identity. */
export class StoredMention {
  /** Present while an edit has left the mention without spans. */
  loss: Loss | undefined = undefined;
  /** True if it was found in a context that is similar to its record's, but not the same. */
  approximate = false;
  /** The version of the text that its record's anchor is known to fit. */
  fitsVersion = -1;
  private placed: Mention | undefined = undefined;
  /** A key shifts thousands of mentions, so new spans are made only when someone reads them. */
  private pendingShift = 0;

  /** The record may be replaced, but only by one that differs in its anchor. */
  constructor(
    public record: SidecarRecord,
    spans: Span[] | undefined,
  ) {
    this.spans = spans;
  }

  get data(): MentionData {
    return this.record.mention;
  }

  get words(): string {
    return wordsOfAnchor(this.record.anchor);
  }

  /** Absent while its words are not in the text. The returned object never changes. */
  get mention(): Mention | undefined {
    const { placed, pendingShift } = this;
    if (placed && pendingShift !== 0) {
      this.spans = placed.spans.map((span) => shiftSpan(span, pendingShift));
    }
    return this.placed;
  }

  get spans(): Span[] | undefined {
    return this.mention?.spans;
  }

  set spans(spans: Span[] | undefined) {
    // V8 takes ten times as long to spread the data and then add a key.
    this.placed = spans && Object.assign({}, this.data, { spans });
    this.pendingShift = 0;
  }

  get isPlaced(): boolean {
    return this.placed !== undefined;
  }

  /** From the start of its first span to the end of its last, or else what edits have left of that. */
  get extent(): Span | undefined {
    const { placed, pendingShift } = this;
    if (!placed) {
      return this.loss?.remains;
    }
    const { spans } = placed;
    return {
      start: spans[0].start + pendingShift,
      end: spans[spans.length - 1].end + pendingShift,
    };
  }

  get place(): Place {
    return { spans: this.spans, loss: this.loss, approximate: this.approximate };
  }

  set place({ spans, loss, approximate }: Place) {
    this.spans = spans;
    this.loss = loss;
    this.approximate = approximate;
  }

  shift(distance: number): void {
    this.pendingShift += distance;
    this.loss &&= { ...this.loss, remains: shiftSpan(this.loss.remains, distance) };
  }
}
