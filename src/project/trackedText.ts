import { compareRecords, type SidecarRecord } from '../formats/sidecar';
import { Anchors, isNewlyGlued, isSameAnchor } from '../text/anchor';
import {
  applyEdit,
  changes,
  changesLineEndings,
  invertEdit,
  mapSpan,
  shiftSpan,
  type Edit,
} from '../text/edits';
import { Offsets } from '../text/offsets';
import { extent, overlaps, touches, type Span } from '../text/span';
import { EditJournal } from './editJournal';
import { excerpt, findInReplacement, lossBy, remainsOf, type Excerpt, type Loss } from './excerpts';
import { placeRecords } from './sidecarFile';

/** A stored mention, and where it is in the text as that is now. */
export interface Tracked {
  record: SidecarRecord;
  /** Absent while its words are not in the text. */
  spans?: Span[];
  /** Present while an edit that we saw has left it without spans. */
  loss?: Loss;
  /** It was found by a context that is alike, but not the same. */
  approximate?: boolean;
}

type Place = Omit<Tracked, 'record'>;

/**
 * Keeps stored mentions on their words while a text is edited. A mention is on the very words that
 * it was made for, or has no place for the time being. It is never dropped.
 */
export class TrackedText {
  readonly tracked = new Set<Tracked>();
  private currentText: string;
  private currentAnchors?: Anchors;
  /** The records that are known to fit the text as it is now. */
  private renewed = new WeakSet<SidecarRecord>();
  private readonly journal = new EditJournal<Map<Tracked, Place>>();
  /** Those that the change in hand has done more to than shift. */
  private readonly disturbed = new Set<Tracked>();

  constructor(text: string) {
    this.currentText = text;
  }

  get text(): string {
    return this.currentText;
  }

  get anchors(): Anchors {
    this.currentAnchors ??= new Anchors(this.text);
    return this.currentAnchors;
  }

  /** Starts to follow records, each at the place that its quote and context point to. */
  add(records: readonly SidecarRecord[]): Tracked[] {
    const placements = placeRecords(this.anchors, records.toSorted(compareRecords));
    return records.map((record) => {
      const placement = placements.get(record);
      const tracked = { record, spans: placement?.spans, approximate: placement?.exact === false };
      this.tracked.add(tracked);
      return tracked;
    });
  }

  /** Follows the edits of one change, each counted in the text that the one before it left. */
  apply(edits: readonly Edit[]): void {
    const lengthBefore = this.text.length;
    const places = Array.from(this.tracked, (tracked) => [tracked, placeOf(tracked)] as const);
    const { inverse, written } = this.followAll(edits);
    this.bringBack(written);
    const before = new Map(places.filter(([tracked]) => this.disturbed.has(tracked)));
    this.journal.record({ inverse, lengthBefore, before });
  }

  /** Follows an undo or a reload. If the text was like this before, so are the mentions again. */
  restore(edits: readonly Edit[]): void {
    const steps = this.journal.takeBack(this.text, edits.reduce(applyEdit, this.text));
    for (const { inverse, before } of steps) {
      this.followAll(inverse);
      before.forEach((place, tracked) => Object.assign(tracked, place));
    }
    if (steps.length === 0) {
      this.apply(edits);
    }
    this.findAgain();
  }

  /** Makes a mention's record fit the text as it is now. */
  renew(tracked: Tracked): void {
    const { record, spans, loss } = tracked;
    if (this.renewed.has(record)) {
      return;
    }
    let { anchor } = record;
    if (spans) {
      anchor = this.anchors.create(spans);
    } else if (loss) {
      // It keeps its quote, and its offsets say where its words were last seen.
      const [place] = this.anchors.create([loss.remains]).spans;
      const distance = place.start - anchor.spans[0].start;
      anchor = {
        ...anchor,
        spans: anchor.spans.map((span) => shiftSpan(span, distance)),
        lost: true,
      };
    }
    if (!isSameAnchor(anchor, record.anchor)) {
      tracked.record = { anchor, mention: record.mention };
    }
    tracked.approximate = false;
    this.renewed.add(tracked.record);
  }

  /** A record may have been written for this very text, which has only now arrived. */
  private findAgain(): void {
    const all = [...this.tracked];
    const doubtful = all.filter(({ spans, approximate, loss, record }) =>
      spans ? approximate : !loss && !record.anchor.lost,
    );
    if (doubtful.length === 0) {
      return;
    }
    const placements = this.anchors.place(
      doubtful.map(({ record }) => ({ ...record.anchor, lost: true })),
      all.flatMap(({ spans, approximate }) => (spans && !approximate ? [spans] : [])),
    );
    doubtful.forEach((tracked, index) => {
      const spans = placements[index]?.spans;
      if (spans) {
        Object.assign(tracked, { spans, loss: undefined, approximate: false });
      }
    });
  }

  /** Gives the edits that take these back, and where new text stands. */
  private followAll(edits: readonly Edit[]): { inverse: Edit[]; written: Span[] } {
    this.disturbed.clear();
    this.renewed = new WeakSet();
    const inverse: Edit[] = [];
    let written: Span[] = [];
    for (const edit of edits) {
      inverse.push(invertEdit(this.text, edit));
      if (changesLineEndings(this.text, edit)) {
        this.followLineEndings(edit.text);
        continue;
      }
      this.follow(edit);
      written = written.map((span) => mapSpan(span, edit));
      written.push({ start: edit.start, end: edit.start + edit.text.length });
    }
    for (const tracked of this.tracked) {
      this.checkEdges(tracked, written);
    }
    return { inverse: inverse.reverse(), written };
  }

  private bringBack(written: Span[]): void {
    for (const tracked of this.tracked) {
      this.heal(tracked, written);
    }
    const removed = [...this.tracked].filter(({ loss }) => loss?.removed);
    for (const span of written) {
      this.restoreRemoved(span, removed);
    }
    this.findIn(written);
  }

  private followLineEndings(text: string): void {
    const [from, to] = [this.text, text].map((one) => new Offsets(one, 'portable'));
    const convert = (span: Span) => to.fromFile(from.toFile(span));
    for (const tracked of this.tracked) {
      tracked.spans &&= tracked.spans.map(convert);
      tracked.loss &&= { ...tracked.loss, remains: convert(tracked.loss.remains) };
    }
    this.currentText = text;
    this.currentAnchors = undefined;
  }

  private follow(edit: Edit): void {
    const hit: Tracked[] = [];
    for (const tracked of this.tracked) {
      const place = tracked.spans ? extent(tracked.spans) : tracked.loss?.remains;
      if (!place || place.end < edit.start) {
        continue;
      }
      if (touches(place, edit)) {
        this.disturbed.add(tracked);
      }
      if (tracked.loss) {
        tracked.loss = { ...tracked.loss, remains: remainsOf(place, edit) };
      } else if (tracked.spans?.some((span) => changes(edit, span))) {
        hit.push(tracked);
      } else {
        tracked.spans &&= tracked.spans.map((span) => mapSpan(span, edit));
      }
    }
    const survivors = findInReplacement(
      this.text,
      edit,
      hit.map(({ spans = [] }) => spans),
    );
    hit.forEach((tracked, index) => {
      const { spans = [] } = tracked;
      tracked.spans = survivors[index]?.spans;
      tracked.approximate ||= survivors[index]?.exact === false;
      tracked.loss = tracked.spans ? undefined : lossBy(edit, this.text, spans);
    });
    this.currentText = applyEdit(this.text, edit);
    this.currentAnchors = undefined;
  }

  /** Typing at its edge may have made a mention a part of a longer word. */
  private checkEdges(tracked: Tracked, written: Span[]): void {
    const { spans } = tracked;
    if (!spans) {
      return;
    }
    const whole = extent(spans);
    if (written.some((span) => touches(span, whole)) && this.isGlued(tracked, whole)) {
      tracked.spans = undefined;
      tracked.loss = { remains: whole, words: excerpt(this.text, whole, spans) };
    }
  }

  private isGlued({ record }: Tracked, { start, end }: Span): boolean {
    const before = this.text.slice(Math.max(0, start - 2), start);
    return isNewlyGlued(record.anchor, { before, after: this.text.slice(end, end + 2) });
  }

  /** Puts a mention back once its words stand in their old place again, as when a slip is mended. */
  private heal(tracked: Tracked, written: Span[]): void {
    if (!tracked.loss) {
      return;
    }
    const { remains, words } = tracked.loss;
    const { length } = words.text;
    const place = [remains.end - length, remains.start]
      .map((start) => ({ start, end: start + length }))
      // Words that are neither left over nor new are a neighbour's, which has moved up.
      .filter((span) =>
        [remains, ...written].some((part) => part.end > part.start && overlaps(part, span)),
      )
      .find(({ start }) => start >= 0 && this.text.startsWith(words.text, start));
    if (place) {
      this.putBack(tracked, words, place.start);
    }
  }

  /** Brings back the mentions of one removed piece of text that has been written again. */
  private restoreRemoved(written: Span, lost: Tracked[]): void {
    const text = this.text.slice(written.start, written.end);
    const trimmed = text.trim();
    const waiting = lost.flatMap((tracked) => {
      const { removed, remains } = tracked.loss ?? {};
      return remains && removed?.text === trimmed ? [{ tracked, removed, remains }] : [];
    });
    // The same text may have been removed from several places. An undo writes it where it was.
    const origin = waiting.find(({ remains }) => touches(remains, written)) ?? waiting.at(-1);
    for (const { tracked, removed, remains } of waiting) {
      if (origin && touches(remains, origin.remains)) {
        this.putBack(tracked, removed, written.start + text.indexOf(trimmed));
      }
    }
  }

  private putBack(tracked: Tracked, { spans }: Excerpt, start: number): void {
    this.settle(
      tracked,
      spans.map((span) => shiftSpan(span, start)),
    );
  }

  private settle(tracked: Tracked, spans: Span[]): void {
    if (!this.isGlued(tracked, extent(spans))) {
      this.disturbed.add(tracked);
      tracked.spans = spans;
      tracked.loss = undefined;
    }
  }

  /** Looks for the mentions without a place in new text, as after a checkout of another branch. */
  private findIn(written: Span[]): void {
    const texts = written.map(({ start, end }) => this.text.slice(start, end));
    const all = [...this.tracked];
    const sought = all.filter(
      ({ spans, record }) => !spans && texts.some((text) => text.includes(record.anchor.text)),
    );
    if (sought.length === 0) {
      return;
    }
    const placements = this.anchors.place(
      sought.map(({ record, loss }) => (loss ? { ...record.anchor, lost: true } : record.anchor)),
      all.flatMap(({ spans }) => (spans ? [spans] : [])),
    );
    sought.forEach((tracked, index) => {
      const placement = placements[index];
      if (placement && written.some((span) => overlaps(span, extent(placement.spans)))) {
        this.settle(tracked, placement.spans);
        tracked.approximate = !placement.exact;
      }
    });
  }
}

function placeOf({ spans, loss, approximate }: Tracked): Place {
  return { spans, loss, approximate };
}
