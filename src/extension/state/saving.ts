import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import * as vscode from 'vscode';
import type { AnnotationFile } from '../../annotations/annotationFile';
import { writeAtomically } from '../../io/writer';
import { fileError, type Problem } from '../../util/problems';
import { inertMessage, inform, showFailure } from '../ui/messages';
import { Backups } from './backups';

const RETRY_MS = 5000;
/** As VS Code's own backup of unsaved text. */
const BACKUP_DELAY_MS = 1000;

interface Editors {
  documentOf(file: AnnotationFile): vscode.TextDocument | undefined;
  changed(file: AnnotationFile): void;
}

/** Gets decisions onto the disk. What fails is backed up, told once, and tried again. */
export class Saving implements vscode.Disposable {
  readonly backups = new Backups();
  private readonly failed = new Set<AnnotationFile>();
  private readonly running = new Set<Promise<void>>();
  private readonly edited = new Set<AnnotationFile>();
  /** The causes that the user has been told of, since all was last well. */
  private readonly told = new Set<string>();
  private retryTimer?: NodeJS.Timeout;
  private backupTimer?: NodeJS.Timeout;

  constructor(private readonly editors: Editors) {}

  /** Never rejects. */
  save(file: AnnotationFile): Promise<void> {
    const saving = this.write(file).finally(() => this.running.delete(saving));
    this.running.add(saving);
    return saving;
  }

  /** Tries again now, and tells the outcome. */
  async retry(): Promise<void> {
    if (this.failed.size === 0) {
      inform('All decisions are saved.');
    }
    this.told.clear();
    await this.saveFailed();
  }

  /** The places in an unsaved text must outlive a hot exit. */
  backUpSoon(file: AnnotationFile): void {
    this.edited.add(file);
    clearTimeout(this.backupTimer);
    this.backupTimer = setTimeout(() => void this.backUpEdited(), BACKUP_DELAY_MS);
  }

  async flush(): Promise<void> {
    await Promise.all([...this.running, this.saveFailed(), this.backUpEdited()]);
    // A write that has just ended may have asked for another backup.
    await this.backUpEdited();
    await this.backups.atRest;
  }

  private async saveFailed(): Promise<void> {
    await Promise.all([...this.failed].map((file) => this.save(file)));
  }

  private async backUpEdited(): Promise<void> {
    const files = [...this.edited];
    this.edited.clear();
    await Promise.all(files.map((file) => this.backUp(file)));
  }

  private backUp(file: AnnotationFile): Promise<boolean> {
    return this.backups.update(file, this.needsBackup(file));
  }

  private needsBackup(file: AnnotationFile): boolean {
    const hasUnsavedPlaces = this.editors.documentOf(file)?.isDirty === true && file.hasMentions;
    return file.hasUnsavedChanges || hasUnsavedPlaces;
  }

  private async write(file: AnnotationFile): Promise<void> {
    try {
      // The text of a closed editor may be one that was thrown away.
      await file.sync({ textIsSaved: this.editors.documentOf(file)?.isDirty === false });
      // A backup lists every mention, which is too much to write again at each decision.
      if (this.needsBackup(file)) {
        this.backUpSoon(file);
      } else {
        await this.backUp(file);
      }
      if (this.failed.delete(file) && this.failed.size === 0) {
        this.told.clear();
        inform('All decisions are saved now.');
      }
    } catch (error) {
      this.failed.add(file);
      this.retryTimer ??= setTimeout(() => {
        this.retryTimer = undefined;
        void this.saveFailed();
      }, RETRY_MS);
      const { problem } = fileError(file.sidecarPath, error);
      this.tell(problem, await this.backUp(file)).catch(showFailure);
    }
    this.editors.changed(file);
  }

  private async tell({ file, message }: Problem, isBackedUp: boolean): Promise<void> {
    // The system's own messages go on to name a draft, which is another each time.
    const [cause] = message.split(/, \w+ '/);
    if (this.told.has(cause)) {
      return;
    }
    this.told.add(cause);
    const kept = isBackedUp ? 'Your decisions are kept' : 'Your decisions are only in this window';
    const name = vscode.workspace.asRelativePath(file);
    const choice = await vscode.window.showErrorMessage(
      inertMessage(`Cannot save ${name}: ${cause}. ${kept}, and Referent keeps trying.`),
      'Retry',
      'Save a Copy…',
    );
    if (choice) {
      await (choice === 'Retry' ? this.retry() : this.saveCopies());
    }
  }

  private async saveCopies(): Promise<void> {
    for (const file of [...this.failed]) {
      const name = basename(file.sidecarPath);
      const defaultUri = vscode.Uri.file(join(homedir(), name));
      const target = await vscode.window.showSaveDialog({
        defaultUri,
        title: `Save a Copy of ${name}`,
      });
      if (!target) {
        return;
      }
      await writeAtomically(target.fsPath, [file.content]);
    }
  }

  dispose(): void {
    clearTimeout(this.retryTimer);
    clearTimeout(this.backupTimer);
  }
}
