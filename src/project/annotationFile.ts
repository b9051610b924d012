import {
  emptySidecar,
  formatRecord,
  formatSidecar,
  parseSidecar,
  SIDECAR_SUFFIX,
  type Sidecar,
  type SidecarRecord,
} from '../formats/sidecar';
import { toStored } from '../formats/storedMention';
import { compareMentions, type Mention } from '../model/mention';
import { groupBy } from '../text/collections';
import type { Edit } from '../text/edits';
import { fileError, type Problem } from '../text/problems';
import { spansKey } from '../text/span';
import { readTextIfExists, writeAtomically } from './files';
import { lostMessage } from './textDocument';
import { TrackedText, type Tracked } from './trackedText';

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
  private diskContent: string | undefined;
  private frame: Omit<Sidecar, 'records'> = emptySidecar();
  private fault: Problem | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    readonly textPath: string,
    text: string,
  ) {
    this.text = new TrackedText(text);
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

  get hasUnsavedChanges(): boolean {
    const { current, onDisk } = this;
    return current.size !== onDisk.size || this.stored.some((tracked) => !onDisk.has(tracked));
  }

  /** The stored mentions that have a place, in text order. */
  mentions(): Mention[] {
    return this.stored.flatMap((tracked) => mentionOf(tracked) ?? []).sort(compareMentions);
  }

  edit(edits: readonly Edit[]): void {
    this.text.apply(edits);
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

  apply({ removed, added }: Change): void {
    removed.forEach((tracked) => this.current.delete(tracked));
    added.forEach((tracked) => this.current.add(tracked));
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
      await this.readDisk();
      if (textIsSaved && this.text.text === textAtCall) {
        this.renewAnchors();
      }
      await this.writeDisk();
    });
  }

  problems(): Problem[] {
    const file = this.sidecarPath;
    const unread = this.frame.unread.map(({ line, cause }): Problem => {
      return { severity: 'error', file, line, message: `${cause}; the line is kept as it is` };
    });
    const lost = this.stored
      .filter(({ spans }) => !spans)
      .map(({ record }): Problem => {
        const message = `${lostMessage(record.anchor.text)}; its record is kept`;
        return { severity: 'warning', file, line: record.mention.sourceLine, message };
      });
    return [...(this.fault ? [this.fault] : []), ...unread, ...lost];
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
    const content = await readTextIfExists(this.sidecarPath, { report: () => undefined });
    if (content === this.diskContent) {
      return;
    }
    const { records, ...frame } = parseSidecar(this.sidecarPath, content ?? '');
    const known = groupBy(this.onDisk, ([, line]) => line);
    const next = new Map<Tracked, string>();
    const unknown: SidecarRecord[] = [];
    for (const record of records) {
      const line = formatRecord(record);
      const same = known.get(line)?.pop();
      if (same) {
        next.set(same[0], line);
      } else {
        unknown.push(record);
      }
    }

    // A record that was only given new offsets is still the one that we know, and may have replaced.
    const gone = groupBy(
      [...known.values()].flat().map(([tracked]) => tracked),
      identityOf,
    );
    for (const tracked of this.text.add(unknown)) {
      const same = gone.get(identityOf(tracked))?.pop();
      if (same) {
        same.record = tracked.record;
        this.untrack(tracked);
      } else {
        this.current.add(tracked);
      }
      next.set(same ?? tracked, formatRecord(tracked.record));
    }
    [...gone.values()].flat().forEach((tracked) => this.current.delete(tracked));
    this.onDisk = next;
    this.frame = frame;
    this.diskContent = content;
  }

  private renewAnchors(): void {
    for (const tracked of this.current) {
      const { record, spans, loss } = tracked;
      if (spans) {
        tracked.record = { ...record, anchor: this.text.anchors.create(spans) };
      } else if (loss) {
        tracked.record = { ...record, anchor: { ...record.anchor, lost: true } };
      }
    }
  }

  private async writeDisk(): Promise<void> {
    const lines = new Map(this.stored.map((tracked) => [tracked, formatRecord(tracked.record)]));
    const isSame = [...lines].every(([tracked, line]) => this.onDisk.get(tracked) === line);
    if (isSame && lines.size === this.onDisk.size) {
      return;
    }
    const content = formatSidecar({
      ...this.frame,
      records: this.stored.map(({ record }) => record),
    });
    await writeAtomically(this.sidecarPath, content);
    this.onDisk = lines;
    this.diskContent = content;
  }
}

export function mentionOf({ record, spans }: Tracked): Mention | undefined {
  return spans && { ...record.mention, spans };
}

/** Equal for the same decision on the same words, whatever offsets it was stored with. */
function identityOf({ record, spans }: Tracked): string {
  return JSON.stringify([spans ? spansKey(spans) : record.anchor.text, toStored(record.mention)]);
}
