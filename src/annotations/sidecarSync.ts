import { isDeepStrictEqual } from 'node:util';
import { emptySidecar, type Sidecar, type SidecarRecord } from '../formats/sidecar';
import { readIfExists } from '../io/files';
import { SpareBuffer } from '../io/spareBuffer';
import { replaceIfUnchanged } from '../io/writer';
import { doneChangeBetween, type DoneChange } from '../model/done';
import { isSameAnchor } from '../text/anchor';
import { fileError, type Problem } from '../util/problems';
import { atOnce, inSlices, mapInSteps } from '../util/slices';
import type { AnnotatedFile, MentionChange } from './annotatedFile';
import { recognize, splitByKnownLines, type WrittenRecords } from './identity';
import { decodeSidecarInSteps, encodeSidecar, sidecarProblems } from './sidecarFile';
import type { StoredMention } from './storedMention';
import { TaskQueue } from '../util/taskQueue';

/** One decision may change thousands of sidecars, and a process can open only so many files. */
export const FILES_AT_ONCE = 8;

/** What saving needs of the file layer. Tests pass one that works in memory. */
export const DISK = { readIfExists, replaceIfUnchanged };
export type SidecarFiles = typeof DISK;

/**
 * Keeps a text's stored mentions and its sidecar in step. It remembers the sidecar as it last saw
 * it, which is the base of a three-way merge. A change stays unsaved until a write succeeds.
 */
export class SidecarSync {
  private bytes?: Buffer;
  private readonly spare = new SpareBuffer();
  private frame: Omit<Sidecar, 'records'> = emptySidecar();
  private written: WrittenRecords = new Map();
  /** Someone wrote the sidecar without a mention, to say that the text has none. */
  private wasFoundEmpty = false;
  /** The file's revision at the last write, which saves comparing all mentions after each decision. */
  private writtenRevision = -1;
  private wiped: StoredMention[] = [];
  private failure?: Problem;
  private readonly queue = new TaskQueue();

  constructor(
    private readonly file: AnnotatedFile,
    private readonly files: SidecarFiles = DISK,
  ) {}

  /** The decisions that the sidecar does not hold yet. */
  get unsaved(): MentionChange {
    const { file, written } = this;
    return {
      removed: [...written.keys()].filter((mention) => !file.has(mention)),
      added: file.stored.filter((mention) => !written.has(mention)),
      done: this.unsavedDone,
    };
  }

  private get unsavedDone(): DoneChange | undefined {
    return doneChangeBetween(this.frame.done, this.file.doneMarks);
  }

  get hasUnsavedChanges(): boolean {
    if (this.file.revision === this.writtenRevision) {
      return false;
    }
    const { stored } = this.file;
    const areWritten =
      stored.length === this.written.size && stored.every((one) => this.written.has(one));
    return !areWritten || this.unsavedDone !== undefined;
  }

  /** The sidecar as it would be written now. */
  get content(): Buffer {
    return atOnce(this.encode(this.file.stored.map(({ record }) => record)));
  }

  /** What is wrong with the sidecar itself. */
  get problems(): Problem[] {
    const problems = sidecarProblems(this.file.sidecarPath, this.frame);
    return this.failure ? [this.failure, ...problems] : problems;
  }

  get wasWiped(): boolean {
    return this.wiped.length > 0;
  }

  /** Returns, once, the mentions that vanished when someone deleted the sidecar or cut it short. */
  takeWiped(): StoredMention[] {
    return this.wiped.splice(0).filter((mention) => !this.file.has(mention));
  }

  /** Merges in what others did to the sidecar. Never writes. */
  reload(): Promise<void> {
    return this.enqueue(() => this.read());
  }

  /**
   * Merges with the sidecar and writes the result. Anchors are renewed only if `textIsSaved`, because
   * those that fit the text on disk must outlive edits that are thrown away.
   */
  save({ textIsSaved }: { textIsSaved: boolean }): Promise<void> {
    const { version } = this.file;
    return this.enqueue(async () => {
      // A write notices by itself that the sidecar has changed, so a decision needs no read first.
      // After a failure it is read all the same, so that it is merged even while it cannot be written.
      const needsRenewal = textIsSaved && this.outdatedAt(version).length > 0;
      let isWritten =
        !needsRenewal && this.hasUnsavedChanges && (await this.write().catch(() => false));
      while (!isWritten) {
        await this.read();
        if (textIsSaved) {
          await this.renewAnchors(version);
        }
        isWritten = await this.write();
      }
    });
  }

  /** Runs work on the sidecar once all earlier work has ended. A failure stays in `problems` until the next success. */
  enqueue(work: () => Promise<void>): Promise<void> {
    return this.queue.run(work).then(
      () => (this.failure = undefined),
      (error: unknown) => {
        const failure = fileError(this.file.sidecarPath, error);
        this.failure = failure.problem;
        throw failure;
      },
    );
  }

  private async read(): Promise<void> {
    const { file, written: before } = this;
    const bytes = await this.files.readIfExists(file.sidecarPath);
    if (bytes && this.bytes ? bytes.equals(this.bytes) : bytes === this.bytes) {
      return;
    }
    const { records, ...frame } = await inSlices(decodeSidecarInSteps(file.sidecarPath, bytes));
    const now = await this.mentionsOf(records);
    const removed = file.stored.filter((mention) => before.has(mention) && !now.has(mention));
    if (now.size <= before.size / 2 || frame.unread.length > this.frame.unread.length) {
      this.wiped = this.wiped.concat(removed);
    }
    const isEmpty = records.length + frame.done.length === 0;
    this.wasFoundEmpty = bytes !== undefined && (isEmpty || this.wasFoundEmpty);
    const done = doneChangeBetween(this.frame.done, frame.done);
    Object.assign(this, { bytes, frame, written: now });
    const added = [...now.keys()].filter((mention) => !before.has(mention));
    file.merge({ removed, added, done });
  }

  /** Pairs each record with the mention that it is already known as, or else with a new one. */
  private async mentionsOf(records: SidecarRecord[]): Promise<WrittenRecords> {
    const { file } = this;
    const { unchanged, unknown } = await inSlices(splitByKnownLines(records, this.written));
    const { revision } = file;
    let pairs = await inSlices(this.identify(unknown, unchanged));
    if (file.revision !== revision) {
      pairs = atOnce(this.identify(unknown, unchanged));
    }
    pairs.read.forEach(({ record, fitsVersion }, index) => {
      const mention = pairs.known[index];
      if (!unchanged.has(mention)) {
        Object.assign(mention, { record, fitsVersion });
        file.tracker.tracked.add(mention);
        unchanged.set(mention, record);
      }
    });
    return unchanged;
  }

  /** Changes nothing, so it can be repeated if a key comes between its steps. */
  private *identify(unknown: SidecarRecord[], unchanged: WrittenRecords) {
    const read = yield* this.file.tracker.place(unknown);
    const before = [...this.written.keys()];
    const missing = before.filter((mention) => !unchanged.has(mention));
    const candidates = [...this.file.known, ...before];
    return { read, known: read.length > 0 ? yield* recognize(read, candidates, missing) : [] };
  }

  private outdatedAt(version: number): StoredMention[] {
    return this.file.stored.filter(({ fitsVersion }) => fitsVersion !== version);
  }

  /** Stops if the text changes, since it is then no longer the saved version. */
  private async renewAnchors(savedVersion: number): Promise<void> {
    const { file } = this;
    const outdated = this.outdatedAt(savedVersion);
    const renew = (mention: StoredMention) =>
      file.version === savedVersion && file.tracker.renew(mention);
    const hadApproximate = outdated.some(({ approximate }) => approximate);
    await inSlices(mapInSteps(outdated, renew));
    if (hadApproximate) {
      file.notePlacesChanged();
    }
  }

  /** Returns false if someone else wrote first. */
  private async write(): Promise<boolean> {
    const { stored, doneMarks: done, sidecarPath, revision } = this.file;
    const areWritten =
      stored.length === this.written.size && stored.every((one) => this.isWritten(one));
    if (areWritten && !this.unsavedDone) {
      return true;
    }
    // A decision that comes during the write stays unsaved.
    const records = stored.map(({ record }) => record);
    const isNeedless = records.length + done.length === 0 && this.holdsOnlyMentions;
    const bytes = isNeedless ? undefined : await inSlices(this.encode(records, this.spare));
    if (!(await this.files.replaceIfUnchanged(sidecarPath, this.bytes, bytes))) {
      return false;
    }
    this.spare.giveBack(this.bytes);
    this.bytes = bytes;
    this.writtenRevision = revision;
    this.written = new Map();
    stored.forEach((mention, index) => this.written.set(mention, records[index]));
    // Unread lines are written after all others.
    const firstLine = done.length + records.length + 2;
    const unread = this.frame.unread.map((old, at) => ({ ...old, line: firstLine + at }));
    this.frame = { header: this.frame.header, done, unread };
    return true;
  }

  private isWritten(mention: StoredMention): boolean {
    const [old, { record }] = [this.written.get(mention), mention];
    return old?.mention === record.mention && isSameAnchor(old.anchor, record.anchor);
  }

  private get holdsOnlyMentions(): boolean {
    const { header, unread } = this.frame;
    const isPlain = isDeepStrictEqual({ ...header, version: 1 }, emptySidecar().header);
    return !this.wasFoundEmpty && unread.length === 0 && isPlain;
  }

  private encode(records: SidecarRecord[], spare?: SpareBuffer) {
    return encodeSidecar({ ...this.frame, done: this.file.doneMarks, records }, spare);
  }
}
