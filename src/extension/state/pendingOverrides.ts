import type { Override } from '../../kb/curation/curation';
import type { PendingOverride } from '../../link/previewOverrides';
import { editCurations } from '../../workspace/vocabulary/curations';
import type { RecordEdit } from '../../io/lineFile';

/** Writes a project's overrides, and knows those that its vocabulary does not have yet. */
export class PendingOverrides {
  /** It is the same list until one comes or goes. */
  all: PendingOverride[] = [];
  /** The file said the same already, and undoing one of these must leave that line. */
  private readonly unwritten = new WeakSet<Override>();

  constructor(private readonly file: string) {}

  async edit({ added = [], removed = [] }: RecordEdit<Override>): Promise<void> {
    const withdrawn = removed.filter((override) => !this.unwritten.delete(override));
    const written = await editCurations(this.file, { added, removed: withdrawn });
    added.filter((one) => !written.includes(one)).forEach((one) => this.unwritten.add(one));
    this.all = [
      ...this.all.filter(
        ({ override }) => !removed.includes(override) && !added.includes(override),
      ),
      ...withdrawn.map((override) => ({ override, isWithdrawn: true })),
      ...added.map((override) => ({ override, isWithdrawn: false })),
    ];
  }

  /** For those that a new vocabulary has been compiled with. */
  settle(compiled: readonly PendingOverride[]): void {
    this.all = this.all.filter((pending) => !compiled.includes(pending));
  }
}
