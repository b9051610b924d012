import type { Concept } from '../../kb/concept';
import type { Override } from '../../kb/curation/curation';
import { conceptOfOverride } from '../../kb/curation/newConcepts';
import type { PendingOverride } from '../../link/previewOverrides';
import { editCurations } from '../../workspace/vocabulary/curations';
import type { RecordEdit } from '../../io/lineFile';

/** Writes a project's overrides, and lists the ones that the loaded vocabulary lacks. */
export class PendingOverrides {
  /** Replaced, never mutated, so that callers can compare it by identity. */
  all: PendingOverride[] = [];
  /** Overrides that the file already held. Undoing one must not remove the existing line. */
  private readonly unwritten = new WeakSet<Override>();

  constructor(private readonly file: () => string) {}

  async edit({ added = [], removed = [] }: RecordEdit<Override>): Promise<void> {
    const withdrawn = removed.filter((override) => !this.unwritten.delete(override));
    const written = await editCurations(this.file(), { added, removed: withdrawn });
    added.filter((one) => !written.includes(one)).forEach((one) => this.unwritten.add(one));
    this.all = this.all.filter(({ override }) => !removed.includes(override));
    this.preview({ added, removed: withdrawn });
  }

  /** Lists overrides without writing them. */
  preview({ added = [], removed = [] }: RecordEdit<Override>): void {
    this.all = [
      ...this.all.filter(
        ({ override }) => !removed.includes(override) && !added.includes(override),
      ),
      ...removed.map((override) => ({ override, isWithdrawn: true })),
      ...added.map((override) => ({ override, isWithdrawn: false })),
    ];
  }

  /** For `KnowledgeBase.uncompiled`. */
  get concepts(): Map<string, Concept | undefined> {
    return new Map(
      this.all.flatMap(({ override, isWithdrawn }) =>
        override.action === 'newConcept'
          ? [[override.id, isWithdrawn ? undefined : conceptOfOverride(override)] as const]
          : [],
      ),
    );
  }

  /** Drops the overrides that a newly loaded vocabulary includes. */
  markCompiled(compiled: readonly PendingOverride[]): void {
    this.all = this.all.filter((pending) => !compiled.includes(pending));
  }
}
