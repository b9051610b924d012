import { SIDECAR_SUFFIX, type SidecarRecord } from '../formats/sidecar';
import type { Mention } from '../model/mention';
import { compareMoving, mentionsOf, replaceInOrder } from './movingMention';
import { detachedAnchor, type Anchors } from '../text/anchor';
import { editBetween, type Edit } from '../text/edits';
import { fileError, type Problem } from '../util/problems';
import { atOnce, inSlices, mapInSteps } from '../util/slices';
import { countLeading, spansKey, type Span } from '../text/span';
import { DIRECT_DISK, type Disk } from './disk';
import { moveSidecar } from './sidecarFile';
import { SidecarOnDisk } from './sidecarOnDisk';
import { StoredMention } from './storedMention';
import { TrackedText } from './trackedText';

/** What one action of a person does to a file. Swapping the two lists undoes it. */
export interface Change {
  removed: StoredMention[];
  added: StoredMention[];
}

/**
 * The stored mentions of one text, kept in step with both the text and the sidecar. A change counts
 * at once and is owed to the disk until a `sync` succeeds, so a failed write loses nothing.
 */
export class AnnotationFile {
  private readonly text: TrackedText;
  /** Those in force. The text also follows the replaced ones, which an undo may bring back. */
  private readonly current = new Set<StoredMention>();
  private inOrder?: readonly StoredMention[];
  private timesSorted = 0;
  private onDisk: SidecarOnDisk;
  /** All that may differ from the disk, so that a save need not look at the others. */
  private readonly unsettled = new Set<StoredMention>();
  /** The text that the records fit, but for the unsettled ones. */
  private renewedFor?: Anchors;
  /** Those that someone else took out of the sidecar. An undo leaves their words alone. */
  private readonly withdrawn = new Set<StoredMention>();
  private wiped: StoredMention[] = [];
  private changes = 0;
  private fault: Problem | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  /** One that has not started yet, and so will do for whoever asks next. */
  private waitingReload?: Promise<void>;

  constructor(
    private path: string,
    text: string,
    disk: Disk = DIRECT_DISK,
  ) {
    this.onDisk = new SidecarOnDisk(disk);
    this.text = new TrackedText(text);
  }

  get textPath(): string {
    return this.path;
  }

  /** Goes up with each edit and each change to the mentions. */
  get revision(): number {
    return this.text.revision + this.changes;
  }

  get anchors(): Anchors {
    return this.text.anchors;
  }

  get sidecarPath(): string {
    return this.textPath + SIDECAR_SUFFIX;
  }

  get currentText(): string {
    return this.text.text;
  }

  /** A part of `currentText`, which is quicker to get just after an edit. */
  slice(start: number, end: number): string {
    return this.text.pieces.slice(start, end);
  }

  get stored(): StoredMention[] {
    return [...this.current];
  }

  get hasMentions(): boolean {
    return this.current.size > 0;
  }

  /** Those of `stored` that have a place, in text order. It is the same list while they are only shifted. */
  get placed(): readonly StoredMention[] {
    return this.sort();
  }

  /** How often `placed` has been made anew. In between, mentions only come, go and shift. */
  get sortings(): number {
    this.sort();
    return this.timesSorted;
  }

  private sort(): readonly StoredMention[] {
    if (!this.inOrder) {
      this.inOrder = this.stored.filter(({ isPlaced }) => isPlaced).sort(compareMoving);
      this.timesSorted++;
    }
    return this.inOrder;
  }

  /** The stored mentions with just these spans. */
  storedAt(spans: readonly Span[]): StoredMention[] {
    const { placed } = this;
    const first = countLeading(placed.length, (index) => placed[index].start < spans[0].start);
    const last = countLeading(placed.length, (index) => placed[index].start <= spans[0].start);
    return placed.slice(first, last).filter((one) => spansKey(one.spans ?? []) === spansKey(spans));
  }

  /** What is owed to the disk. */
  get unsaved(): Change {
    const { records } = this.onDisk;
    const unsettled = [...this.unsettled];
    return {
      removed: unsettled.filter((tracked) => records.has(tracked) && !this.current.has(tracked)),
      added: unsettled.filter((tracked) => !records.has(tracked) && this.current.has(tracked)),
    };
  }

  get hasUnsavedChanges(): boolean {
    const { removed, added } = this.unsaved;
    return removed.length + added.length > 0;
  }

  /** The sidecar as it would be written now. */
  get content(): Buffer {
    return Buffer.concat(atOnce(this.onDisk.encode(this.current)));
  }

  /** The stored mentions that have a place, in text order. */
  mentions(): Mention[] {
    return mentionsOf(this.placed);
  }

  edit(edits: readonly Edit[]): void {
    const { areOnlyShifted } = this.text.apply(edits);
    this.inOrder = areOnlyShifted ? this.inOrder : undefined;
  }

  /** For edits that may bring back an earlier text: an undo, a revert, a reload. */
  restore(edits: readonly Edit[]): void {
    const { areOnlyShifted } = this.text.restore(edits);
    this.inOrder = areOnlyShifted ? this.inOrder : undefined;
  }

  /** For a text that has changed in unknown ways. */
  replaceText(text: string): void {
    if (text !== this.currentText) {
      this.restore([editBetween(this.currentText, text)]);
    }
  }

  /** Places records and follows them through edits, without storing them yet. */
  trackRecords(records: readonly SidecarRecord[]): StoredMention[] {
    const placed = atOnce(this.text.place(records));
    placed.forEach((tracked) => this.text.tracked.add(tracked));
    return placed;
  }

  /** Follows a mention through edits, without storing it yet. */
  track({ spans, ...mention }: Mention): StoredMention {
    const record = { anchor: detachedAnchor(this.text.anchors.create(spans)), mention };
    const tracked = new StoredMention(record, spans);
    this.text.tracked.add(tracked);
    return tracked;
  }

  /** Puts a mention where it is known to be, or to be no longer. */
  relocate(tracked: StoredMention, spans: Span[] | undefined): void {
    this.text.relocate(tracked, spans);
    this.changes++;
    this.inOrder = this.renewedFor = undefined;
  }

  untrack(tracked: StoredMention): void {
    this.text.tracked.delete(tracked);
  }

  /** The change that stores a mention in place of whatever has its spans. */
  replacing(mention: Mention): Change {
    return { removed: this.storedAt(mention.spans), added: [this.track(mention)] };
  }

  /** Gives the mentions whose words it left alone, because someone else has changed them since. */
  apply({ removed, added }: Change): StoredMention[] {
    this.changes++;
    const all = [...removed, ...added];
    const overtaken = all.filter((tracked) => this.withdrawn.has(tracked));
    const placeOf = ({ spans, record }: StoredMention) => spansKey(spans ?? record.anchor.spans);
    const places = new Set(overtaken.map(placeOf));
    const isFree = (tracked: StoredMention) => !places.has(placeOf(tracked));
    removed.filter(isFree).forEach((tracked) => this.current.delete(tracked));
    added.filter(isFree).forEach((tracked) => this.current.add(tracked));
    all
      .filter((tracked) => !isFree(tracked) && !this.current.has(tracked))
      .forEach((tracked) => this.withdrawn.add(tracked));
    all.forEach((tracked) => this.unsettled.add(tracked));
    const changed = [...new Set(all)];
    const shown = changed.filter((tracked) => tracked.isPlaced && this.current.has(tracked));
    this.inOrder &&= replaceInOrder(this.inOrder, changed, shown);
    return overtaken;
  }

  get wasWiped(): boolean {
    return this.wiped.length > 0;
  }

  /** Gives, once, the mentions that went when the sidecar was deleted or cut short. */
  takeWiped(): StoredMention[] {
    return this.wiped.splice(0).filter((tracked) => this.withdrawn.has(tracked));
  }

  /** The change that stores again what someone else took out, where its words are still free. */
  reviving(gone: StoredMention[]): Change {
    const taken = new Set(this.mentions().map(({ spans }) => spansKey(spans)));
    const added = gone
      .filter((tracked) => this.withdrawn.has(tracked))
      .filter(({ spans }) => !spans || !taken.has(spansKey(spans)))
      .map((tracked) => tracked.copy());
    added.forEach((tracked) => this.text.tracked.add(tracked));
    return { removed: [], added };
  }

  /** Follows the text to a new path, and takes the sidecar along unless it is there already. */
  moveTo(textPath: string): Promise<void> {
    return this.inTurn(async () => {
      await moveSidecar(this.sidecarPath, textPath + SIDECAR_SUFFIX);
      this.path = textPath;
    });
  }

  /** Takes in what others did to the sidecar. It never writes. */
  reload(): Promise<void> {
    return (this.waitingReload ??= this.inTurn(() => {
      this.waitingReload = undefined;
      return this.readDisk();
    }));
  }

  /**
   * Merges with the sidecar on disk and writes the result. Offsets and contexts are renewed only if
   * `textIsSaved`: those for the text on disk must outlive edits that are thrown away.
   */
  sync({ textIsSaved }: { textIsSaved: boolean }): Promise<void> {
    const textAtCall = this.text.text;
    return this.inTurn(async () => {
      const write = async () => {
        if (textIsSaved) {
          await this.renewAnchors(textAtCall);
        } else {
          this.renewedFor = undefined;
        }
        return this.writeDisk();
      };
      // A write finds out by itself if the sidecar has changed, which saves a decision one reading.
      // One that fails is tried again below, so that the file is merged even while it cannot be written.
      const areOthersSettled = !textIsSaved || this.renewedFor === this.anchors;
      const mayWriteFirst = areOthersSettled && this.hasUnsavedChanges;
      let isWritten = mayWriteFirst && (await write().catch(() => false));
      while (!isWritten) {
        await this.readDisk();
        isWritten = await write();
      }
    });
  }

  /** Settles once the reading and writing that is under way has ended, well or not. */
  get atRest(): Promise<unknown> {
    return this.queue;
  }

  /** What is wrong with the sidecar itself. */
  problems(): Problem[] {
    const problems = this.onDisk.problems(this.sidecarPath);
    return this.fault ? [this.fault, ...problems] : problems;
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.queue.then(work).then(
      () => (this.fault = undefined),
      (error: unknown) => {
        const failure = fileError(this.sidecarPath, error);
        this.fault = failure.problem;
        throw failure;
      },
    );
    this.queue = done.catch(() => undefined);
    return done;
  }

  /** A three-way merge: what others added or removed since we last looked is applied to ours. */
  private async readDisk(): Promise<void> {
    const next = await this.onDisk.readAgain(this.sidecarPath, {
      text: this.text,
      others: () => [...this.withdrawn, ...this.current],
      revision: () => this.revision,
    });
    if (!next) {
      return;
    }
    const { records, frame } = this.onDisk;
    const gone = this.stored.filter(
      (tracked) => records.has(tracked) && !next.records.has(tracked),
    );
    for (const tracked of gone) {
      this.current.delete(tracked);
      this.withdrawn.add(tracked);
    }
    for (const tracked of next.records.keys()) {
      if (!records.has(tracked)) {
        this.current.add(tracked);
        this.withdrawn.delete(tracked);
      }
    }
    if (next.records.size <= records.size / 2 || next.frame.unread.length > frame.unread.length) {
      this.wiped = this.wiped.concat(gone);
    }
    this.onDisk.release();
    this.onDisk = next;
    this.changes++;
    this.inOrder = this.renewedFor = undefined;
  }

  /** It leaves off if the text changes, which is then no longer the saved one. */
  private async renewAnchors(savedText: string): Promise<void> {
    const { anchors } = this.text;
    if (this.text.text !== savedText) {
      return;
    }
    const due = this.renewedFor === anchors ? [...this.unsettled] : this.stored;
    const renew = (tracked: StoredMention) => {
      if (this.text.anchors === anchors && this.current.has(tracked)) {
        const { record, approximate } = tracked;
        this.text.renew(tracked);
        if (approximate) {
          this.inOrder = undefined;
        }
        if (tracked.record !== record) {
          this.unsettled.add(tracked);
        }
      }
    };
    await inSlices(mapInSteps(due, renew));
    this.renewedFor = anchors;
  }

  /** False if someone else wrote first. */
  private async writeDisk(): Promise<boolean> {
    const { onDisk, current, unsettled } = this;
    if (!(await onDisk.write(this.sidecarPath, current, [...unsettled]))) {
      return false;
    }
    // A change that came during the write is still owed.
    const settle = (one: StoredMention) => onDisk.agreesOn(one, current) && unsettled.delete(one);
    await inSlices(mapInSteps([...unsettled], settle));
    return true;
  }
}
