import type { SidecarRecord } from '../formats/sidecar';
import { isDecided, type MentionData } from '../model/mention';
import { groupingKeyOf, MovingMention } from './movingMention';
import { wordsOfAnchor } from '../text/anchor';
import type { Span } from '../text/span';
import type { Loss } from './excerpts';

/** A stored mention, and where it is in the text as that is now. */
export class StoredMention extends MovingMention {
  /** Present while an edit that we saw has left it without spans. */
  loss: Loss | undefined = undefined;
  /** It was found by a context that is alike, but not the same. */
  approximate = false;
  /** The revision of the text that its record is known to fit. */
  fitsRevision = -1;
  readonly isDecided: boolean;
  readonly isRejected: boolean;
  private knownGroupingKey: string | undefined = undefined;

  /** The record is replaced only by one that differs in its anchor, so the status stays. */
  constructor(
    public record: SidecarRecord,
    spans: Span[] | undefined,
  ) {
    super();
    this.spans = spans;
    this.isDecided = isDecided(record.mention);
    this.isRejected = record.mention.status === 'REJECTED';
  }

  get reading(): MentionData {
    return this.record.mention;
  }

  get words(): string {
    return wordsOfAnchor(this.record.anchor);
  }

  /** A long text has many mentions but few different ones, and work on all can do each kind once. */
  get groupingKey(): string {
    return (this.knownGroupingKey ??= groupingKeyOf(this.words, this.reading));
  }

  get isPlaced(): boolean {
    return this.parts > 0;
  }

  get place(): Place {
    return { spans: this.spans, loss: this.loss, approximate: this.approximate };
  }

  set place({ spans, loss, approximate }: Place) {
    this.spans = spans;
    this.loss = loss;
    this.approximate = approximate;
  }

  copy(): StoredMention {
    const copy = new StoredMention(this.record, undefined);
    copy.place = this.place;
    return copy;
  }
}

export type Place = Pick<StoredMention, 'spans' | 'loss' | 'approximate'>;
