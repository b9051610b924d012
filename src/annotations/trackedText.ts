import { compareRecords, type SidecarRecord } from '../formats/sidecar';
import { shiftUntouched } from './movingMention';
import { Anchors, isSameAnchor } from '../text/anchor';
import { groupBy } from '../util/collections';
import { isNewlyGlued } from '../text/contexts';
import { EditRun } from '../text/editRun';
import { changesLineEndings, mapSpan, shiftSpan, type Edit } from '../text/edits';
import { applyEdits, MANY_EDITS, PiecedText } from '../text/piecedText';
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
 * Keeps stored mentions on their words while a text is edited. A mention is on the very words that
 * it was made for, or has no place for the time being. It is never dropped.
 */
export class TrackedText {
  readonly tracked = new Set<StoredMention>();
  readonly pieces: PiecedText;
  private currentAnchors?: Anchors;
  /** Goes up with each change of the text. */
  revision = 0;
  private readonly journal = new EditJournal<Map<StoredMention, Place>>();
  /** Those that the change in hand has done more to than shift. */
  private readonly disturbed = new Set<StoredMention>();

  constructor(text: string) {
    this.pieces = new PiecedText(text);
  }

  get text(): string {
    return this.pieces.whole;
  }

  get anchors(): Anchors {
    this.currentAnchors ??= new Anchors(this.text);
    return this.currentAnchors;
  }

  /** Puts each record at the place that its quote and context point to. They are not followed yet. */
  *place(records: readonly SidecarRecord[]): Steps<StoredMention[]> {
    const { anchors, revision } = this;
    const placements = yield* placeRecordsInSteps(anchors, records.toSorted(compareRecords));
    return yield* mapInSteps(records, (record) => {
      const placement = placements.get(record);
      const tracked = new StoredMention(record, placement?.spans);
      tracked.approximate = placement?.exact === false;
      if (placement && anchors.fits(record.anchor, placement)) {
        tracked.fitsRevision = revision;
      }
      return tracked;
    });
  }

  /** Follows the edits of one change, each counted in the text that the one before it left. */
  apply(edits: readonly Edit[]): Outcome {
    const lengthBefore = this.text.length;
    const runs = EditRun.split(edits);
    const atRisk = this.shiftThoseNotAtRisk(runs);
    const places = atRisk.map((tracked) => [tracked, tracked.place] as const);
    const { inverse, written } = this.followAll(runs, atRisk);
    this.bringBack(
      written,
      atRisk.filter(({ isPlaced }) => !isPlaced),
    );
    const before = new Map(places.filter(([tracked]) => this.disturbed.has(tracked)));
    this.journal.record({ inverse, lengthBefore, before });
    return { areOnlyShifted: this.wereSpared(atRisk) };
  }

  /** Follows an undo or a reload. If the text was like this before, so are the mentions again. */
  restore(edits: readonly Edit[]): Outcome {
    const steps = this.journal.takeBack(this.text, applyEdits(this.text, edits));
    const outcomes =
      steps.length > 0 ? steps.map((step) => this.retrace(step)) : [this.apply(edits)];
    const found = this.findAgain();
    return { areOnlyShifted: found === 0 && outcomes.every((one) => one.areOnlyShifted) };
  }

  private retrace({ inverse, before }: Step<Map<StoredMention, Place>>): Outcome {
    const runs = EditRun.split(inverse);
    const atRisk = this.shiftThoseNotAtRisk(runs);
    this.followAll(runs, atRisk);
    before.forEach((place, tracked) => (tracked.place = place));
    return { areOnlyShifted: before.size === 0 && this.wereSpared(atRisk) };
  }

  /** Gives the others. What a second run will touch is not known yet, so it puts all at risk. */
  private shiftThoseNotAtRisk(runs: EditRun[]): StoredMention[] {
    return runs.length === 1 ? shiftUntouched(this.tracked, runs[0]) : [...this.tracked];
  }

  private wereSpared(atRisk: StoredMention[]): boolean {
    return this.disturbed.size === 0 && !atRisk.some(({ isPlaced }) => isPlaced);
  }

  relocate(tracked: StoredMention, spans: Span[] | undefined): void {
    tracked.spans = spans;
    tracked.approximate = false;
    tracked.fitsRevision = -1;
  }

  /** Makes a mention's record fit the text as it is now. */
  renew(tracked: StoredMention): void {
    if (tracked.fitsRevision === this.revision) {
      return;
    }
    const { record, spans, loss } = tracked;
    let { anchor } = record;
    if (spans) {
      anchor = this.anchors.renew(anchor, spans);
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
    tracked.fitsRevision = this.revision;
  }

  /** A record may have been written for this very text, which has only now arrived. Gives how many it found. */
  private findAgain(): number {
    const doubtful = [...this.tracked].filter(({ isPlaced, approximate, loss, record }) =>
      isPlaced ? approximate : !loss && !record.anchor.lost,
    );
    if (doubtful.length === 0) {
      return 0;
    }
    const placements = this.anchors.place(
      doubtful.map(({ record }) => ({ ...record.anchor, lost: true })),
      [...this.tracked].flatMap(({ spans, approximate }) => (spans && !approximate ? [spans] : [])),
    );
    doubtful.forEach((tracked, index) => {
      const spans = placements[index]?.spans;
      if (spans) {
        tracked.place = { spans, loss: undefined, approximate: false };
      }
    });
    return placements.filter(Boolean).length;
  }

  /** Gives the edits that take these back, and where new text stands. */
  private followAll(
    runs: EditRun[],
    mentions: Iterable<StoredMention>,
  ): { inverse: Edit[]; written: Span[] } {
    this.disturbed.clear();
    this.revision++;
    this.currentAnchors = undefined;
    const inverses: Edit[][] = [];
    let written: Span[] = [];
    for (const run of runs) {
      inverses.push(run.invert(run.edits.length > MANY_EDITS ? this.text : this.pieces));
      const [first] = run.edits;
      if (changesLineEndings(this.text, first)) {
        followLineEndings(this.text, first.text, mentions);
        this.pieces.apply(first);
        continue;
      }
      const touched = followRun(this.pieces, run, mentions);
      touched.forEach((tracked) => this.disturbed.add(tracked));
      written = written.map((span) => run.edits.reduce(mapSpan, span)).concat(run.written);
    }
    this.disturbed.forEach((tracked) => this.checkEdges(tracked, written));
    return { inverse: inverses.reverse().flat(), written };
  }

  private bringBack(written: Span[], unplaced: StoredMention[]): void {
    if (unplaced.length === 0) {
      return;
    }
    unplaced.forEach((tracked) => this.heal(tracked, written));
    const byRemovedText = groupBy(unplaced, ({ loss }) => loss?.removed?.text);
    for (const span of written) {
      const text = this.pieces.slice(span.start, span.end);
      this.restoreRemoved(span, byRemovedText.get(text.trim()) ?? []);
    }
    this.findIn(written, unplaced);
  }

  /** Typing at its edge may have made a mention a part of a longer word. */
  private checkEdges(tracked: StoredMention, written: Span[]): void {
    const { spans } = tracked;
    if (!spans) {
      return;
    }
    const whole = extent(spans);
    if (this.isGlued(tracked, whole) && written.some((span) => touches(span, whole))) {
      tracked.spans = undefined;
      tracked.loss = { remains: whole, words: excerpt(this.pieces, whole, spans) };
    }
  }

  private isGlued({ record }: StoredMention, { start, end }: Span): boolean {
    const before = this.pieces.slice(Math.max(0, start - 2), start);
    return isNewlyGlued(record.anchor, { before, after: this.pieces.slice(end, end + 2) });
  }

  /** Puts a mention back once its words stand in their old place again, as when a slip is mended. */
  private heal(tracked: StoredMention, written: Span[]): void {
    if (!tracked.loss) {
      return;
    }
    const { remains, words } = tracked.loss;
    const { length } = words.text;
    const place = [remains.end - length, remains.start]
      .map((start) => ({ start, end: start + length }))
      .filter(({ start }) => start >= 0 && this.pieces.slice(start, start + length) === words.text)
      // Words that are neither left over nor new are a neighbour's, which has moved up.
      .find((span) =>
        [remains, ...written].some((part) => part.end > part.start && overlaps(part, span)),
      );
    if (place) {
      this.putBack(tracked, words, place.start);
    }
  }

  /** Brings back the mentions of one removed piece of text that has been written again. */
  private restoreRemoved(written: Span, lost: StoredMention[]): void {
    const text = this.pieces.slice(written.start, written.end);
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

  private putBack(tracked: StoredMention, { spans }: Excerpt, start: number): void {
    this.settle(
      tracked,
      spans.map((span) => shiftSpan(span, start)),
    );
  }

  private settle(tracked: StoredMention, spans: Span[]): void {
    if (!this.isGlued(tracked, extent(spans))) {
      this.disturbed.add(tracked);
      tracked.spans = spans;
      tracked.loss = undefined;
    }
  }

  /** Looks for the mentions without a place in new text, as after a checkout of another branch. */
  private findIn(written: Span[], unplaced: StoredMention[]): void {
    const texts = [...new Set(written.map(({ start, end }) => this.pieces.slice(start, end)))];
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
    sought.forEach((tracked, index) => {
      const placement = placements[index];
      if (placement && written.some((span) => overlaps(span, extent(placement.spans)))) {
        this.settle(tracked, placement.spans);
        tracked.approximate = !placement.exact;
      }
    });
  }
}
