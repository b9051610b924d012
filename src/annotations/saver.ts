import { EventEmitter } from 'node:events';
import pLimit from 'p-limit';
import { SIDECAR_SUFFIX } from '../formats/sidecar';
import { memoizeWeakly } from '../util/collections';
import { fileError, type Problem } from '../util/problems';
import { Debouncer, type Scheduler } from '../util/scheduler';
import type { AnnotatedFile } from './annotatedFile';
import type { Backups } from './backups';
import { moveSidecar } from './sidecarFile';
import { DISK, FILES_AT_ONCE, SidecarSync } from './sidecarSync';
import type { AnnotationStore } from './store';

const RETRY_MS = 5000;

interface SaverEvents {
  /** A file's sidecar has been read or written, or has failed to be. Its problems may have changed. */
  synced: [AnnotatedFile];
  failed: [{ problem: Problem; isBackedUp: boolean }];
  /** Every save that had failed has now succeeded. */
  recovered: [];
}

interface SaverOptions {
  scheduler: Scheduler;
  backups: Backups;
  /** Whether a text's editor has unsaved edits. Undefined if the text is not open. */
  isDirty(file: AnnotatedFile): boolean | undefined;
  files?: typeof DISK;
}

/** Writes each of the store's decisions to its sidecar. A write that fails is backed up and tried again. */
export class Saver extends EventEmitter<SaverEvents> {
  readonly sidecarOf = memoizeWeakly(
    (file: AnnotatedFile) => new SidecarSync(file, this.options.files),
  );
  /** The files whose last write failed. */
  readonly failed = new Set<AnnotatedFile>();
  private readonly running = new Set<Promise<void>>();
  private readonly inTurn = pLimit(FILES_AT_ONCE);
  private readonly awaitingBackup = new Set<AnnotatedFile>();
  private readonly retrying = new Debouncer(RETRY_MS, () => void this.retry());

  constructor(
    private readonly store: AnnotationStore,
    private readonly options: SaverOptions,
  ) {
    super();
    store.on('change', ({ file, cause }) => {
      if (cause === 'decision') {
        void this.save(file);
      } else if (cause === 'edit') {
        this.backUpAfterPause(file);
      }
    });
  }

  /** Reads a file's sidecar, and restores what an earlier window could not save, even if the reading fails. */
  async load(file: AnnotatedFile): Promise<void> {
    try {
      await this.sidecarOf(file).reload();
    } finally {
      if (await this.options.backups.restore(file)) {
        this.backUpAfterPause(file);
      }
      this.emit('synced', file);
    }
  }

  /** Never rejects. */
  save(file: AnnotatedFile): Promise<void> {
    const saving = this.options.scheduler.now(this.inTurn(() => this.write(file)));
    this.running.add(saving);
    return saving.finally(() => this.running.delete(saving));
  }

  async retry(): Promise<void> {
    await Promise.all([...this.failed].map((file) => this.save(file)));
  }

  /** Moves a text's sidecar, and keeps its unsaved decisions and its undo steps with it. */
  async move(from: string, to: string): Promise<void> {
    const file = this.store.fileAt(from);
    const move = () => moveSidecar(from + SIDECAR_SUFFIX, to + SIDECAR_SUFFIX);
    if (!file) {
      return move();
    }
    const sidecar = this.sidecarOf(file);
    await sidecar.enqueue(() => move().then(() => this.store.rename(file, to)));
    if (sidecar.hasUnsavedChanges) {
      await this.save(file);
    }
  }

  /** The places of mentions in an unsaved text must survive a restart. A backup lists them all, so it waits for a pause. */
  backUpAfterPause(file: AnnotatedFile): void {
    this.awaitingBackup.add(file);
    this.options.scheduler.afterPause(this.backUpWaiting);
  }

  /** Resolves when all decisions so far are written, or have failed to be and are backed up. */
  async flush(): Promise<void> {
    await Promise.all([...this.running, this.retry(), this.backUpWaiting()]);
    // A write that has just ended may have asked for another backup.
    await this.backUpWaiting();
    await this.options.backups.whenIdle();
  }

  private readonly backUpWaiting = async (): Promise<void> => {
    const files = [...this.awaitingBackup];
    this.awaitingBackup.clear();
    await Promise.all(files.map((file) => this.backUp(file)));
  };

  /** Writes or removes a file's backup, and returns whether that worked. */
  private backUp(file: AnnotatedFile): Promise<boolean> {
    const { backups } = this.options;
    return this.needsBackup(file)
      ? backups.write(file, this.sidecarOf(file))
      : backups.remove(file);
  }

  private needsBackup(file: AnnotatedFile): boolean {
    const hasUnsavedPlaces = this.options.isDirty(file) === true && file.stored.length > 0;
    return hasUnsavedPlaces || this.sidecarOf(file).hasUnsavedChanges;
  }

  private async write(file: AnnotatedFile): Promise<void> {
    try {
      // The text of a closed editor may hold edits that were thrown away.
      await this.sidecarOf(file).save({ textIsSaved: this.options.isDirty(file) === false });
      if (this.needsBackup(file)) {
        this.backUpAfterPause(file);
      } else {
        await this.options.backups.remove(file);
      }
      if (this.failed.delete(file) && this.failed.size === 0) {
        this.emit('recovered');
      }
    } catch (error) {
      this.failed.add(file);
      if (!this.retrying.isPending) {
        this.retrying.request();
      }
      const { problem } = fileError(file.sidecarPath, error);
      this.emit('failed', { problem, isBackedUp: await this.backUp(file) });
    }
    this.emit('synced', file);
  }

  dispose(): void {
    this.retrying.cancel();
  }
}
