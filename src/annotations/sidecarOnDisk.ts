import { isUtf8 } from 'node:buffer';
import { isDeepStrictEqual } from 'node:util';
import { emptySidecar, formatRecord, type Sidecar, type SidecarRecord } from '../formats/sidecar';
import { isSameAnchor } from '../text/anchor';
import type { Problem } from '../util/problems';
import { atOnce, inSlices, type Steps } from '../util/slices';
import type { Disk } from './disk';
import { join, lengthOf, recycle, roomFor } from '../io/fileBytes';
import { recognize, sortLines, type Written } from './merge';
import { decodeSidecarInSteps, encodeSidecar, patchSidecar } from './sidecarFile';
import { CONFLICT_MESSAGE } from './textDocument';
import type { StoredMention } from './storedMention';
import type { TrackedText } from './trackedText';

/** For more changed lines than this, it is quicker to join all lines again. */
const MAX_PATCHED = 50;

/** What the records that are read are compared with. */
interface Present {
  text: TrackedText;
  /** Mentions that the records may be, beside those that were on disk. */
  others(): StoredMention[];
  /** Differs after any change to the text or its mentions. */
  revision(): number;
}

/** A sidecar as it was when it was last read or written. */
export class SidecarOnDisk {
  /** The bytes are nothing but the header and the lines in their order, as we write them. */
  private canBePatched = false;
  /** Someone wrote it without a mention, which says that the text has none. */
  private wasFoundEmpty = false;

  constructor(
    private readonly disk: Disk,
    private bytes: Buffer | undefined = undefined,
    public frame: Omit<Sidecar, 'records'> = emptySidecar(),
    readonly records: Written = new Map(),
  ) {}

  /** The sidecar as it is now, if it has changed. */
  async readAgain(file: string, present: Present): Promise<SidecarOnDisk | undefined> {
    if (await this.disk.holds(file, this.bytes)) {
      return undefined;
    }
    const read = await this.disk.readIfExists(file);
    const bytes = read && join({ pieces: [read], room: roomFor([read]) });
    const { records, ...frame } = await inSlices(decodeSidecarInSteps(file, bytes));
    const isCanonical = bytes && (await inSlices(isAsWeWrite({ ...frame, records }, bytes)));
    const { unchanged, unknown } = await inSlices(sortLines(records, this.records));
    const revision = present.revision();
    let pairs = await inSlices(this.identify(unknown, unchanged, present));
    if (present.revision() !== revision) {
      pairs = atOnce(this.identify(unknown, unchanged, present));
    }
    const next = new SidecarOnDisk(this.disk, bytes, frame, unchanged);
    pairs.read.forEach((tracked, index) => next.takeIn(tracked, pairs.known[index], present.text));
    next.canBePatched = isCanonical === true && next.records.size === records.length;
    next.wasFoundEmpty = read !== undefined && (records.length === 0 || this.wasFoundEmpty);
    return next;
  }

  /** For when a later reading has taken its place. */
  release(): void {
    recycle(this.bytes);
    this.bytes = undefined;
  }

  /** It changes nothing, and so can be interrupted. */
  private *identify(unknown: SidecarRecord[], unchanged: Written, present: Present) {
    const read = yield* present.text.place(unknown);
    const before = [...this.records.keys()];
    const missing = before.filter((tracked) => !unchanged.has(tracked));
    const known =
      read.length > 0 ? yield* recognize(read, [...present.others(), ...before], missing) : [];
    return { read, known };
  }

  private takeIn(read: StoredMention, known: StoredMention, text: TrackedText): void {
    if (known === read) {
      text.tracked.add(read);
    }
    if (!this.records.has(known)) {
      known.record = read.record;
      known.fitsRevision = read.fitsRevision;
      this.records.set(known, read.record);
    }
  }

  /** Its bytes, in pieces, if it held these mentions as they are at the call. */
  encode(mentions: Iterable<StoredMention>): Steps<Buffer[]> {
    const records = Array.from(mentions, ({ record }) => record);
    return encodeSidecar({ ...this.frame, records }, this.bytes);
  }

  /** Whether a mention is in it as it should be. */
  agreesOn(tracked: StoredMention, current: ReadonlySet<StoredMention>): boolean {
    const written = this.records.get(tracked);
    if (!written || !current.has(tracked)) {
      return !written && !current.has(tracked);
    }
    const { record } = tracked;
    return (
      written === record ||
      (written.mention === record.mention && isSameAnchor(written.anchor, record.anchor))
    );
  }

  /** Makes it hold `current`, which differs from it in `inDoubt` at most. False if someone else wrote first. */
  async write(
    file: string,
    current: ReadonlySet<StoredMention>,
    inDoubt: StoredMention[],
  ): Promise<boolean> {
    const differs = (tracked: StoredMention) => !this.agreesOn(tracked, current);
    if (!inDoubt.some(differs)) {
      return true;
    }
    // Where all lines are written anyway, it is not worth finding out which have changed.
    const changed = inDoubt.length > MAX_PATCHED ? inDoubt : inDoubt.filter(differs);
    const added = changed.map((tracked) => (current.has(tracked) ? tracked.record : undefined));
    if (current.size === 0 && this.holdsOnlyMentions) {
      return this.remove(file);
    }
    const pieces =
      this.bytes && this.canBePatched && changed.length <= MAX_PATCHED
        ? patchSidecar(
            this.bytes,
            changed.flatMap((tracked) => this.records.get(tracked) ?? []).map(formatRecord),
            added.filter((record) => record !== undefined).map(formatRecord),
          )
        : await inSlices(this.encode(current));
    if (!(await this.replace(file, pieces))) {
      return false;
    }
    changed.forEach((tracked, index) => {
      const record = added[index];
      return record ? this.records.set(tracked, record) : this.records.delete(tracked);
    });
    // They now follow the header and the records.
    const firstUnread = this.records.size + 2;
    const unread = this.frame.unread.map((old, index) => ({ ...old, line: firstUnread + index }));
    this.frame = { header: this.frame.header, unread };
    this.canBePatched ||= unread.length === 0 && this.bytes !== undefined && isUtf8(this.bytes);
    return true;
  }

  private get holdsOnlyMentions(): boolean {
    const { header, unread } = this.frame;
    return (
      !this.wasFoundEmpty && unread.length === 0 && isDeepStrictEqual(header, emptySidecar().header)
    );
  }

  private async remove(file: string): Promise<boolean> {
    if (!(await this.disk.replaceIfUnchanged(file, this.bytes))) {
      return false;
    }
    this.release();
    this.records.clear();
    this.frame = emptySidecar();
    return true;
  }

  private async replace(file: string, pieces: Buffer[]): Promise<boolean> {
    const old = this.bytes;
    const room = roomFor(pieces);
    let isReplaced = false;
    try {
      isReplaced = await this.disk.replaceIfUnchanged(file, old, { pieces, room });
      return isReplaced;
    } finally {
      this.bytes = isReplaced ? room : old;
      recycle(isReplaced ? old : room);
    }
  }

  problems(file: string): Problem[] {
    const { unread, conflictLine } = this.frame;
    const problems = unread.map(({ line, cause }): Problem => {
      return { severity: 'error', file, line, message: `${cause}; the line is kept as it is` };
    });
    if (conflictLine !== undefined) {
      problems.push({ severity: 'warning', file, line: conflictLine, message: CONFLICT_MESSAGE });
    }
    return problems;
  }
}

function* isAsWeWrite(sidecar: Sidecar, bytes: Buffer): Steps<boolean> {
  const pieces = sidecar.unread.length === 0 ? yield* encodeSidecar(sidecar, undefined) : [];
  let offset = 0;
  const fits = (piece: Buffer) => piece.equals(bytes.subarray(offset, (offset += piece.length)));
  return pieces.length > 0 && lengthOf(pieces) === bytes.length && pieces.every(fits);
}
