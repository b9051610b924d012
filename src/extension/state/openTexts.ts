import { sep } from 'node:path';
import * as vscode from 'vscode';
import { SIDECAR_SUFFIX } from '../../formats/sidecar';
import { AnnotationFile, type Change } from '../../annotations/annotationFile';
import type { Disk } from '../../annotations/disk';
import { moveSidecar } from '../../annotations/sidecarFile';
import type { StoredMention } from '../../annotations/storedMention';
import { shorten } from '../../util/strings';
import { Saving } from './saving';
import { showFailure, warn } from '../ui/messages';
import { OpenText } from './openText';
import type { Problems } from '../ui/problems';
import type { Projects } from './projects';
import type { FileWatcher } from './fileWatcher';
import { readAsEditor, reopenIn } from './textEncoding';

/** Follows the editor's documents, and keeps an `OpenText` for each that a project covers. */
export class OpenTexts implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.TextDocument>();
  /** The mentions of a document changed, or it stopped being a project's text. */
  readonly onDidChange = this.changed.event;
  private readonly byPath = new Map<string, OpenText>();
  private readonly stored = new vscode.EventEmitter<AnnotationFile>();
  /** A person changed the stored mentions of a text, open or not. */
  readonly onDidStore = this.stored.event;
  /** One for each text, however it is reached. They outlive their editors, for the sake of undo. */
  private readonly retained = new Map<string, AnnotationFile>();
  /** Those that were only looked at last as long as someone holds them. */
  private readonly lent = new Map<string, WeakRef<AnnotationFile>>();
  /** The stored mentions of each text when `onDidChange` last told of it. */
  private readonly announced = new WeakMap<OpenText, readonly StoredMention[]>();
  readonly saving = new Saving({
    documentOf: (file) => this.editorOf(file)?.document,
    changed: (file) => this.show(file),
  });
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly projects: Projects,
    private readonly problems: Problems,
    private readonly disk: Disk,
    files: FileWatcher,
  ) {
    this.listeners = vscode.Disposable.from(
      projects.onDidChange(() => this.reviewAll()),
      vscode.workspace.onDidOpenTextDocument((document) => this.review(document)),
      // A document that is only given another language is said to close and open, too.
      vscode.workspace.onDidCloseTextDocument(
        (document) => document.isClosed && this.close(document),
      ),
      vscode.window.onDidChangeVisibleTextEditors((editors) =>
        editors.forEach(({ document }) => this.of(document)?.suggester.linkIfOutdated()),
      ),
      vscode.workspace.onDidSaveTextDocument((document) => {
        const text = this.of(document);
        return text && this.saving.save(text.file);
      }),
      vscode.workspace.onDidChangeTextDocument((event) => {
        const text = this.of(event.document);
        if (text && event.contentChanges.length > 0) {
          text.followEdits(event);
          this.saving.backUpSoon(text.file);
        }
      }),
      this.saving,
      files.onDidChangeSidecar((path) => {
        const text = this.at(path);
        return text && this.read(text.file);
      }),
    );
  }

  of(document: vscode.TextDocument): OpenText | undefined {
    const text = this.byPath.get(document.uri.fsPath);
    return text?.document === document ? text : undefined;
  }

  /** The open text with this path, if there is one. */
  at(path: string): OpenText | undefined {
    return this.byPath.get(path);
  }

  /** The stored mentions of any text, as its editor has it or else as it is on disk. */
  async fileAt(path: string): Promise<AnnotationFile> {
    const open = this.byPath.get(path);
    if (open) {
      await open.opened;
      await this.read(open.file);
      return open.file;
    }
    const uri = vscode.Uri.file(path);
    const text = await readAsEditor(uri, this.projects.of(uri)?.config?.encoding);
    // An editor may have opened meanwhile, and its text counts.
    const file = this.byPath.get(path)?.file ?? this.fileWith(path, text);
    try {
      await file.reload();
    } finally {
      await this.recover(file);
    }
    return file;
  }

  /** Shows a change at once, and stores it. A failure is shown to the user, and loses nothing. */
  async commit(file: AnnotationFile, change: Change): Promise<void> {
    this.retained.set(file.textPath, file);
    const [overtaken] = file.apply(change);
    if (overtaken) {
      const words = shorten(overtaken.record.anchor.text);
      const message = `The decision on “${words}” has since been changed elsewhere, and is left as it is.`;
      warn(message);
    }
    this.editorOf(file)?.changed();
    this.stored.fire(file);
    await this.saving.save(file);
  }

  /** Settles when all changes so far have been written, or have failed to be and are backed up. */
  flush(): Promise<void> {
    return this.saving.flush();
  }

  /** Follows a text or a folder that has been moved. Sidecars, editors and undo go along. */
  async move(from: string, to: string): Promise<void> {
    const paths = [...this.lent.keys()].filter((path) => path.startsWith(from + sep));
    for (const path of [from, ...paths]) {
      await this.moveText(path, to + path.slice(from.length));
    }
  }

  private async moveText(from: string, to: string): Promise<void> {
    const file = this.lent.get(from)?.deref();
    await (file ? file.moveTo(to) : moveSidecar(from + SIDECAR_SUFFIX, to + SIDECAR_SUFFIX));
    if (!file) {
      const open = this.byPath.get(to);
      await (open && this.read(open.file));
      return;
    }
    // The editor for the new path may have opened first, with a file of its own.
    const documents = [from, to].flatMap((path) => this.byPath.get(path)?.document ?? []);
    documents.forEach((document) => this.close(document));
    this.problems.set(from + SIDECAR_SUFFIX, []);
    this.retained.delete(from);
    this.lent.delete(from);
    this.retained.set(to, file);
    this.lent.set(to, new WeakRef(file));
    documents.forEach((document) => this.review(document));
    this.stored.fire(file);
    if (file.hasUnsavedChanges) {
      await this.saving.save(file);
    }
  }

  private editorOf(file: AnnotationFile): OpenText | undefined {
    const text = this.byPath.get(file.textPath);
    return text?.file === file ? text : undefined;
  }

  private fileWith(path: string, text: string): AnnotationFile {
    const file = this.lent.get(path)?.deref() ?? new AnnotationFile(path, text, this.disk);
    this.lent.set(path, new WeakRef(file));
    file.replaceText(text);
    return file;
  }

  /** Takes in the sidecar of an open text. A fault is told once, and then stands in Problems. */
  private async read(file: AnnotationFile): Promise<void> {
    const known = file.problems().at(0)?.message;
    await file.reload().catch((error: unknown) => {
      if (file.problems().at(0)?.message !== known) {
        showFailure(error);
      }
    });
    await this.recover(file);
    this.show(file);
  }

  private async recover(file: AnnotationFile): Promise<void> {
    if (await this.saving.backups.restore(file)) {
      this.retained.set(file.textPath, file);
      this.saving.backUpSoon(file);
      this.editorOf(file)?.changed();
      if (file.hasUnsavedChanges) {
        this.stored.fire(file);
        void this.saving.save(file);
      }
    }
  }

  private show(file: AnnotationFile): void {
    const text = this.editorOf(file);
    if (text && this.announced.get(text) === file.placed) {
      // Each save is heard of several times, and seldom changes what is on show.
      this.problems.set(file.sidecarPath, file.problems());
    } else if (text) {
      text.changed();
    } else {
      this.problems.set(file.sidecarPath, file.hasUnsavedChanges ? file.problems() : []);
    }
  }

  private reviewAll(): void {
    for (const document of vscode.workspace.textDocuments) {
      const wasOpen = this.of(document) !== undefined;
      this.review(document);
      if (wasOpen) {
        this.of(document)?.suggester.followVocabulary();
      }
    }
  }

  private review(document: vscode.TextDocument): void {
    const project = this.projects.of(document.uri);
    if (!project?.config?.covers(document.uri.fsPath) || document.isClosed) {
      this.close(document);
      return;
    }
    const reopening = reopenIn(document, project.config.encoding);
    if (reopening) {
      // Decisions would be lost in the wrong letters, and the change to the right ones is no edit.
      this.close(document);
      void reopening.then(() => this.review(document));
    } else if (!this.of(document)) {
      const file = this.fileWith(document.uri.fsPath, document.getText());
      const text = new OpenText(document, project, file, this.read(file), () =>
        this.announce(document),
      );
      this.byPath.set(document.uri.fsPath, text);
    }
  }

  private announce(document: vscode.TextDocument): void {
    const text = this.of(document);
    if (text) {
      const { file } = text;
      this.announced.set(text, file.placed);
      this.problems.set(file.sidecarPath, file.problems());
      this.changed.fire(document);
    }
  }

  private close(document: vscode.TextDocument): void {
    const text = this.of(document);
    if (text) {
      text.dispose();
      this.byPath.delete(document.uri.fsPath);
      this.show(text.file);
      this.saving.backUpSoon(text.file);
      this.changed.fire(document);
    }
  }

  dispose(): void {
    vscode.Disposable.from(this.listeners, this.changed, ...this.byPath.values()).dispose();
  }
}
