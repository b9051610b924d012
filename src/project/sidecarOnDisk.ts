import { isUtf8 } from 'node:buffer';
import { emptySidecar, formatRecord, type Sidecar } from '../formats/sidecar';
import type { Problem } from '../text/problems';
import { inSlices } from '../text/slices';
import { readIfExists } from './files';
import { recognize, sortLines } from './merge';
import { holds, replaceIfUnchanged } from './replaceFile';
import {
  decodeSidecarInSteps,
  encodeSidecar,
  patchSidecar,
  placeRecordsInSteps,
} from './sidecarFile';
import { CONFLICT_MESSAGE } from './textDocument';
import type { Tracked } from './tracked';
import type { TrackedText } from './trackedText';

/** For more changed lines than this, it is quicker to join all lines again. */
const MAX_PATCHED = 50;

/** A sidecar as it was when it was last read or written. */
export class SidecarOnDisk {
  /** We wrote the bytes, and they are nothing but the header and the lines in their order. */
  private canBePatched = false;

  constructor(
    public bytes: Buffer | undefined = undefined,
    public frame: Omit<Sidecar, 'records'> = emptySidecar(),
    /** The mentions that it holds, and their lines. */
    readonly lines = new Map<Tracked, string>(),
  ) {}

  /** The sidecar as it is now, if it has changed. Its records may be any of the `others`. */
  async readAgain(
    file: string,
    text: TrackedText,
    others: () => Tracked[],
  ): Promise<SidecarOnDisk | undefined> {
    if (await holds(file, this.bytes)) {
      return undefined;
    }
    const bytes = await readIfExists(file);
    const { records, ...frame } = await inSlices(decodeSidecarInSteps(file, bytes));
    const sorted = await inSlices(sortLines(records, this.lines));
    const { anchors } = text;
    const found = await inSlices(placeRecordsInSteps(anchors, sorted.unknown));
    // Places in a text that has been edited meanwhile are sought again.
    const placements = anchors === text.anchors ? found : undefined;
    const lines = recognize(text, { ...sorted, placements }, this.lines, others());
    return new SidecarOnDisk(bytes, frame, lines);
  }

  /** Its bytes if it held these mentions. */
  encode(mentions: Iterable<Tracked>): Buffer {
    const records = Array.from(mentions, ({ record }) => record);
    return encodeSidecar({ ...this.frame, records }, this.bytes);
  }

  /** Whether a mention is in it as it should be. */
  agreesOn(tracked: Tracked, current: ReadonlySet<Tracked>): boolean {
    return this.lines.get(tracked) === lineOf(tracked, current);
  }

  /** Makes it hold `current`, which differs from it in `changed` alone. False if someone else wrote first. */
  async write(file: string, current: ReadonlySet<Tracked>, changed: Tracked[]): Promise<boolean> {
    const added = changed.map((tracked) => lineOf(tracked, current));
    const bytes =
      this.bytes && this.canBePatched && changed.length <= MAX_PATCHED
        ? patchSidecar(
            this.bytes,
            changed.flatMap((tracked) => this.lines.get(tracked) ?? []),
            added.filter((line) => line !== undefined),
          )
        : this.encode(current);
    if (!(await replaceIfUnchanged(file, this.bytes, bytes))) {
      return false;
    }
    changed.forEach((tracked, index) => {
      const line = added[index];
      return line === undefined ? this.lines.delete(tracked) : this.lines.set(tracked, line);
    });
    // They now follow the header and the records.
    const firstUnread = this.lines.size + 2;
    const unread = this.frame.unread.map((old, index) => ({ ...old, line: firstUnread + index }));
    this.frame = { header: this.frame.header, unread };
    this.bytes = bytes;
    this.canBePatched ||= unread.length === 0 && isUtf8(bytes);
    return true;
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

function lineOf(tracked: Tracked, current: ReadonlySet<Tracked>): string | undefined {
  return current.has(tracked) ? formatRecord(tracked.record) : undefined;
}
