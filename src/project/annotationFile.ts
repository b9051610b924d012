import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  emptySidecar,
  formatRecord,
  SIDECAR_SUFFIX,
  type Sidecar,
  type SidecarRecord,
} from '../formats/sidecar';
import { compareMentions, type Mention } from '../model/mention';
import type { Anchors } from '../text/anchor';
import { editBetween, type Edit } from '../text/edits';
import { fileError, type Problem } from '../text/problems';
import { spansKey } from '../text/span';
import { readIfExists } from './files';
import { recognize } from './merge';
import { replaceIfUnchanged, sameBytes } from './replaceFile';
import { decodeSidecar, encodeSidecar, moveSidecar } from './sidecarFile';
import { CONFLICT_MESSAGE } from './textDocument';
import { TrackedText, type Tracked } from './trackedText';

/** So many records are renewed before the editor gets a turn. */
const RENEWALS_AT_ONCE = 500;

/** What one action of a person does to a file. Swapping the two lists undoes it. */
export interface Change {
  removed: Tracked[];
  added: Tracked[];
}

/**
 * The stored mentions of one text, kept in step with both the text and the sidecar. A change counts
 * at once and is owed to the disk until a `sync` succeeds, so a failed write loses nothing.
 */
export class AnnotationFile {
  private readonly text: TrackedText;
  /** Those in force. The text also follows the replaced ones, which an undo may bring back. */
  private readonly current = new Set<Tracked>();
  /** Those that the sidecar held when it was last read or written, and their lines. */
  private onDisk = new Map<Tracked, string>();
  /** Those that someone else took out of the sidecar. An undo leaves their words alone. */
  private readonly withdrawn = new Set<Tracked>();
  private wiped: Tracked[] = [];
  private diskContent: Buffer | undefined;
  private frame: Omit<Sidecar, 'records'> = emptySidecar();
  private fault: Problem | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private path: string,
    text: string,
  ) {
    this.text = new TrackedText(text);
  }

  get textPath(): string {
    return this.path;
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

  get stored(): Tracked[] {
    return [...this.current];
  }

  /** What is owed to the disk. */
  get unsaved(): Change {
    return {
      removed: [...this.onDisk.keys()].filter((tracked) => !this.current.has(tracked)),
      added: this.stored.filter((tracked) => !this.onDisk.has(tracked)),
    };
  }

  get hasUnsavedChanges(): boolean {
    const { removed, added } = this.unsaved;
    return removed.length + added.length > 0;
  }

  /** The sidecar as it would be written now. */
  get content(): Buffer {
    const records = this.stored.map(({ record }) => record);
    return encodeSidecar({ ...this.frame, records }, this.diskContent);
  }

  /** The stored mentions that have a place, in text order. */
  mentions(): Mention[] {
    return this.stored.flatMap((tracked) => mentionOf(tracked) ?? []).sort(compareMentions);
  }

  edit(edits: readonly Edit[]): void {
    this.text.apply(edits);
  }

  /** For edits that may bring back an earlier text: an undo, a revert, a reload. */
  restore(edits: readonly Edit[]): void {
    this.text.restore(edits);
  }

  /** For a text that has changed in unknown ways. */
  replaceText(text: string): void {
    if (text !== this.currentText) {
      this.restore([editBetween(this.currentText, text)]);
    }
  }

  /** Places records and follows them through edits, without storing them yet. */
  trackRecords(records: readonly SidecarRecord[]): Tracked[] {
    return this.text.add(records);
  }

  /** Follows a mention through edits, without storing it yet. */
  track({ spans, ...mention }: Mention): Tracked {
    const record = { anchor: this.text.anchors.create(spans), mention };
    const tracked = { record, spans };
    this.text.tracked.add(tracked);
    return tracked;
  }

  untrack(tracked: Tracked): void {
    this.text.tracked.delete(tracked);
  }

  /** The change that stores a mention in place of whatever has its spans. */
  replacing(mention: Mention): Change {
    const key = spansKey(mention.spans);
    const removed = this.stored.filter(({ spans }) => spans && spansKey(spans) === key);
    return { removed, added: [this.track(mention)] };
  }

  /** Gives the mentions whose words it left alone, because someone else has changed them since. */
  apply({ removed, added }: Change): Tracked[] {
    const all = [...removed, ...added];
    const overtaken = all.filter((tracked) => this.withdrawn.has(tracked));
    const placeOf = ({ spans, record }: Tracked) => spansKey(spans ?? record.anchor.spans);
    const places = new Set(overtaken.map(placeOf));
    const isFree = (tracked: Tracked) => !places.has(placeOf(tracked));
    removed.filter(isFree).forEach((tracked) => this.current.delete(tracked));
    added.filter(isFree).forEach((tracked) => this.current.add(tracked));
    all
      .filter((tracked) => !isFree(tracked) && !this.current.has(tracked))
      .forEach((tracked) => this.withdrawn.add(tracked));
    return overtaken;
  }

  get wasWiped(): boolean {
    return this.wiped.length > 0;
  }

  /** Gives, once, the mentions that went when the sidecar was deleted or cut short. */
  takeWiped(): Tracked[] {
    return this.wiped.splice(0).filter((tracked) => this.withdrawn.has(tracked));
  }

  /** The change that stores again what someone else took out, where its words are still free. */
  reviving(gone: Tracked[]): Change {
    const taken = new Set(this.mentions().map(({ spans }) => spansKey(spans)));
    const added = gone
      .filter((tracked) => this.withdrawn.has(tracked))
      .filter(({ spans }) => !spans || !taken.has(spansKey(spans)))
      .map((tracked) => ({ ...tracked }));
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
    return this.inTurn(() => this.readDisk());
  }

  /**
   * Merges with the sidecar on disk and writes the result. Offsets and contexts are renewed only if
   * `textIsSaved`: those for the text on disk must outlive edits that are thrown away.
   */
  sync({ textIsSaved }: { textIsSaved: boolean }): Promise<void> {
    const textAtCall = this.text.text;
    return this.inTurn(async () => {
      do {
        await this.readDisk();
        if (textIsSaved) {
          await this.renewAnchors(textAtCall);
        }
      } while (!(await this.writeDisk()));
    });
  }

  /** What is wrong with the sidecar itself. */
  problems(): Problem[] {
    const file = this.sidecarPath;
    const { unread, conflictLine } = this.frame;
    const problems = unread.map(({ line, cause }): Problem => {
      return { severity: 'error', file, line, message: `${cause}; the line is kept as it is` };
    });
    if (conflictLine !== undefined) {
      problems.push({ severity: 'warning', file, line: conflictLine, message: CONFLICT_MESSAGE });
    }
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
    const content = await readIfExists(this.sidecarPath);
    if (sameBytes(content, this.diskContent)) {
      return;
    }
    const { records, ...frame } = decodeSidecar(this.sidecarPath, content);
    const next = recognize(this.text, records, this.onDisk, [...this.withdrawn, ...this.current]);
    const gone = this.stored.filter((tracked) => this.onDisk.has(tracked) && !next.has(tracked));
    for (const tracked of gone) {
      this.current.delete(tracked);
      this.withdrawn.add(tracked);
    }
    for (const tracked of next.keys()) {
      if (!this.onDisk.has(tracked)) {
        this.current.add(tracked);
        this.withdrawn.delete(tracked);
      }
    }
    if (next.size <= this.onDisk.size / 2 || frame.unread.length > this.frame.unread.length) {
      this.wiped = this.wiped.concat(gone);
    }
    this.onDisk = next;
    this.frame = frame;
    this.diskContent = content;
  }

  /** It stops if the text changes, which is then no longer the saved one. */
  private async renewAnchors(savedText: string): Promise<void> {
    for (const [index, tracked] of this.stored.entries()) {
      if (index % RENEWALS_AT_ONCE === 0) {
        await nextTurn();
        if (this.text.text !== savedText) {
          return;
        }
      }
      this.text.renew(tracked);
    }
  }

  /** False if someone else wrote first. */
  private async writeDisk(): Promise<boolean> {
    const lines = new Map(this.stored.map((tracked) => [tracked, formatRecord(tracked.record)]));
    const isSame = [...lines].every(([tracked, line]) => this.onDisk.get(tracked) === line);
    if (isSame && lines.size === this.onDisk.size) {
      return true;
    }
    const { content } = this;
    if (!(await replaceIfUnchanged(this.sidecarPath, this.diskContent, content))) {
      return false;
    }
    // They now follow the header and the records.
    const unread = this.frame.unread.map((old, index) => ({
      ...old,
      line: lines.size + index + 2,
    }));
    this.frame = { header: this.frame.header, unread };
    this.onDisk = lines;
    this.diskContent = content;
    return true;
  }
}

export function mentionOf({ record, spans }: Tracked): Mention | undefined {
  return spans && { ...record.mention, spans };
}
