import { compareRecords, type SidecarRecord } from '../formats/sidecar';
import { Anchors, detachedAnchor, isSameAnchor } from '../text/anchor';
import type { Mention } from '../model/mention';
import { groupBy } from '../util/collections';
import { hasJoinedWord } from '../text/contexts';
import { applyEdits, EditRun } from '../text/editRun';
import { changesLineEndings, mapSpan, shiftSpan, type Edit } from '../text/edits';
import { mapInSteps, type Steps } from '../util/slices';
import { extent, overlaps, touches, type Span } from '../text/span';
import { EditJournal, type Step } from './editJournal';
import { excerpt, type Excerpt } from './excerpts';
import { followLineEndings, followRun } from './followEdits';
import { placeRecordsInSteps } from './sidecarFile';
import { StoredMention, type Place } from './storedMention';

/** What a change of the text has done to its mentions. */
interface Outcome {
  areOnlyShifted: boolean;
}

/**
 * Keeps stored mentions on their words while a text is edited. A mention is either on the very words
 * that it was made for, or has no place until they come back. It is never dropped.
 */
export class TrackedText {
  readonly tracked = new Set<StoredMention>();
  /** Increases with each change of the text. */
  version = 0;
  private currentAnchors?: Anchors;
  private readonly journal = new EditJournal<Map<StoredMention, Place>>();
  /** The mentions that the current change has touched, lost or restored. */
  private readonly disturbed = new Set<StoredMention>();

  constructor(public text: string) {}

  get anchors(): Anchors {
    this.currentAnchors ??= new Anchors(this.text);
    return this.currentAnchors;
  }

  /** Makes a record for a mention, and follows it through edits. */
  track({ spans, ...mention }: Mention): StoredMention {
    const anchor = detachedAnchor(this.anchors.create(spans));
    const stored = new StoredMention({ anchor, mention }, spans);
    stored.fitsVersion = this.version;
    this.tracked.add(stored);
    return stored;
  }

  /** Finds each record's place by its quote and context. The results are not followed yet. */
  *place(records: readonly SidecarRecord[]): Steps<StoredMention[]> {
    const { anchors, version } = this;
    const placements = yield* placeRecordsInSteps(anchors, records.toSorted(compareRecords));
    return yield* mapInSteps(records, (record) => {
      const placement = placements.get(record);
      const stored = new StoredMention(record, placement?.spans);
      stored.approximate = placement?.exact === false;
      if (placement && anchors.fits(record.anchor, placement)) {
        stored.fitsVersion = version;
      }
      return stored;
    });
  }

  /** Follows the edits of one change. Each counts in the text that the one before it left. */
  apply(edits: readonly Edit[]): Outcome {
    const lengthBefore = this.text.length;
    const runs = EditRun.split(edits);
    const places = this.atRisk(runs).map((mention) => [mention, mention.place] as const);
    const { inverse, written } = this.followAll(runs);
    const unplaced = places.map(([mention]) => mention).filter(({ isPlaced }) => !isPlaced);
    this.bringBack(written, unplaced);
    const before = new Map(places.filter(([mention]) => this.disturbed.has(mention)));
    this.journal.record({ inverse, lengthBefore, before });
    return { areOnlyShifted: this.disturbed.size === 0 };
  }

  /** The mentions that edits may lose or restore. With several runs, that may be any of them. */
  private atRisk(runs: EditRun[]): StoredMention[] {
    return [...this.tracked].filter(
      ({ isPlaced, extent }) =>
        runs.length > 1 || !isPlaced || (extent && runs[0]?.touches(extent)),
    );
  }

  /** Follows an undo or a reload. If the text has been the same before, the mentions get the places that they had then. */
  restore(edits: readonly Edit[]): Outcome {
    const steps = this.journal.takeBack(this.text, applyEdits(this.text, edits));
    const outcomes =
      steps.length > 0 ? steps.map((step) => this.retrace(step)) : [this.apply(edits)];
    const found = this.findAgain();
    return { areOnlyShifted: found === 0 && outcomes.every((one) => one.areOnlyShifted) };
  }

  private retrace({ inverse, before }: Step<Map<StoredMention, Place>>): Outcome {
    const { written } = this.followAll(EditRun.split(inverse));
    before.forEach((place, mention) => (mention.place = place));
    // The step has no place for a mention that was made after it.
    const newer = [...this.disturbed].filter((one) => !before.has(one) && !one.isPlaced);
    this.bringBack(written, newer);
    return { areOnlyShifted: before.size === 0 && this.disturbed.size === 0 };
  }

  /** Makes a mention's record fit the text as it is now. */
  renew(stored: StoredMention): void {
    if (stored.fitsVersion === this.version) {
      return;
    }
    const { record, spans, loss } = stored;
    let { anchor } = record;
    if (spans) {
      anchor = this.anchors.renew(anchor, spans);
    } else if (loss) {
      // A lost mention keeps its quote, and its offsets say where its words were last seen.
      const [place] = this.anchors.create([loss.remains]).spans;
      const distance = place.start - anchor.spans[0].start;
      anchor = {
        ...anchor,
        spans: anchor.spans.map((span) => shiftSpan(span, distance)),
        lost: true,
      };
    }
    if (!isSameAnchor(anchor, record.anchor)) {
      stored.record = { anchor, mention: record.mention };
    }
    stored.approximate = false;
    stored.fitsVersion = this.version;
  }

  /** After a pull, the sidecar may be read before its text. This places those records again, and returns how many it found. */
  private findAgain(): number {
    const uncertain = [...this.tracked].filter(({ isPlaced, approximate, loss, record }) =>
      isPlaced ? approximate : !loss && !record.anchor.lost,
    );
    if (uncertain.length === 0) {
      return 0;
    }
    const placements = this.anchors.place(
      uncertain.map(({ record }) => ({ ...record.anchor, lost: true })),
      [...this.tracked].flatMap(({ spans, approximate }) => (spans && !approximate ? [spans] : [])),
    );
    uncertain.forEach((stored, index) => {
      const spans = placements[index]?.spans;
      if (spans) {
        stored.place = { spans, loss: undefined, approximate: false };
      }
    });
    return placements.filter(Boolean).length;
  }

  /** Returns the edits that take the runs back, and where new text stands. */
  private followAll(runs: EditRun[]): { inverse: Edit[]; written: Span[] } {
    this.disturbed.clear();
    this.version++;
    this.currentAnchors = undefined;
    const inverses: Edit[][] = [];
    let written: Span[] = [];
    for (const run of runs) {
      const [before, after] = [this.text, run.applyTo(this.text)];
      this.text = after;
      inverses.push(run.invert(before));
      if (changesLineEndings(before, run.edits[0])) {
        followLineEndings(before, after, this.tracked);
        continue;
      }
      followRun(run, { before, after }, this.tracked).forEach((one) => this.disturbed.add(one));
      written = written.map((span) => run.edits.reduce(mapSpan, span)).concat(run.written);
    }
    this.disturbed.forEach((stored) => this.checkEdges(stored, written));
    return { inverse: inverses.reverse().flat(), written };
  }

  private bringBack(written: Span[], unplaced: StoredMention[]): void {
    if (unplaced.length === 0) {
      return;
    }
    unplaced.forEach((stored) => this.restoreInPlace(stored, written));
    const byRemovedText = groupBy(unplaced, ({ loss }) => loss?.removed?.text);
    for (const span of written) {
      const text = this.text.slice(span.start, span.end);
      this.restoreRemoved(span, byRemovedText.get(text.trim()) ?? []);
    }
    this.findIn(written, unplaced);
  }

  /** A mention loses its place if typing at its edge has made it part of a longer word. */
  private checkEdges(stored: StoredMention, written: Span[]): void {
    const { spans } = stored;
    if (!spans) {
      return;
    }
    const whole = extent(spans);
    if (this.isInsideWord(stored, whole) && written.some((span) => touches(span, whole))) {
      stored.spans = undefined;
      stored.loss = { remains: whole, words: excerpt(this.text, whole, spans) };
    }
  }

  private isInsideWord({ record }: StoredMention, { start, end }: Span): boolean {
    const before = this.text.slice(Math.max(0, start - 2), start);
    return hasJoinedWord(record.anchor, { before, after: this.text.slice(end, end + 2) });
  }

  /** Restores a mention whose words are back in their old place, as when a typo is corrected. */
  private restoreInPlace(stored: StoredMention, written: Span[]): void {
    if (!stored.loss) {
      return;
    }
    const { remains, words } = stored.loss;
    const { length } = words.text;
    const place = [remains.end - length, remains.start]
      .map((start) => ({ start, end: start + length }))
      .filter(({ start }) => start >= 0 && this.text.slice(start, start + length) === words.text)
      // Words that are neither left over nor newly typed belong to a neighbour that has moved up.
      .find((span) =>
        [remains, ...written].some((part) => part.end > part.start && overlaps(part, span)),
      );
    if (place) {
      this.putBack(stored, words, place.start);
    }
  }

  /** Restores the mentions of a piece of text that was cut, and has now been pasted. */
  private restoreRemoved(written: Span, lost: StoredMention[]): void {
    const text = this.text.slice(written.start, written.end);
    const trimmed = text.trim();
    const waiting = lost.flatMap((stored) => {
      const { removed, remains } = stored.loss ?? {};
      return remains && removed?.text === trimmed ? [{ stored, removed, remains }] : [];
    });
    // The same text may have been removed from several places. An undo writes it where it was.
    const origin = waiting.find(({ remains }) => touches(remains, written)) ?? waiting.at(-1);
    for (const { stored, removed, remains } of waiting) {
      if (origin && touches(remains, origin.remains)) {
        this.putBack(stored, removed, written.start + text.indexOf(trimmed));
      }
    }
  }

  private putBack(stored: StoredMention, { spans }: Excerpt, start: number): void {
    this.placeAt(
      stored,
      spans.map((span) => shiftSpan(span, start)),
    );
  }

  private placeAt(stored: StoredMention, spans: Span[]): void {
    if (!this.isInsideWord(stored, extent(spans))) {
      this.disturbed.add(stored);
      stored.spans = spans;
      stored.loss = undefined;
    }
  }

  /** Looks for the mentions without a place in new text, as after a checkout of another branch. */
  private findIn(written: Span[], unplaced: StoredMention[]): void {
    const texts = [...new Set(written.map(({ start, end }) => this.text.slice(start, end)))];
    const sought = unplaced.filter(
      ({ spans, record }) => !spans && texts.some((text) => text.includes(record.anchor.text)),
    );
    if (sought.length === 0) {
      return;
    }
    const placements = this.anchors.place(
      sought.map(({ record, loss }) => (loss ? { ...record.anchor, lost: true } : record.anchor)),
      [...this.tracked].flatMap(({ spans }) => (spans ? [spans] : [])),
    );
    sought.forEach((stored, index) => {
      const placement = placements[index];
      if (placement && written.some((span) => overlaps(span, extent(placement.spans)))) {
        this.placeAt(stored, placement.spans);
        stored.approximate = !placement.exact;
      }
    });
  }
}
