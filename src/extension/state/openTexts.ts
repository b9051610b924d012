import { sep } from 'node:path';
import * as vscode from 'vscode';
import type { AnnotatedFile, FileEvent } from '../../annotations/annotatedFile';
import type { Backups } from '../../annotations/backups';
import { Saver } from '../../annotations/saver';
import { AnnotationStore } from '../../annotations/store';
import { WHOLE_TEXT } from '../../annotations/suggestions';
import { SIDECAR_SUFFIX } from '../../formats/sidecar';
import type { Span } from '../../text/span';
import type { Scheduler } from '../../util/scheduler';
import { showFailure } from '../ui/messages';
import type { Problems } from '../ui/problems';
import type { FileWatcher } from './fileWatcher';
import { OpenText } from './openText';
import type { Projects } from './projects';
import { readAsEditor, reopenIn } from './textEncoding';

export interface TextChange {
  document: vscode.TextDocument;
  /** Where mentions came, went or changed. Absent if an edit has only shifted them. */
  range?: Span;
}

interface Dependencies {
  projects: Projects;
  problems: Problems;
  files: FileWatcher;
  scheduler: Scheduler;
  backups: Backups;
}

/** Feeds VS Code's events to the store, and keeps an `OpenText` for each document that a project covers. */
export class OpenTexts implements vscode.Disposable {
  readonly store = new AnnotationStore((file) => this.fileAt(file.textPath));
  readonly saver: Saver;
  private readonly changed = new vscode.EventEmitter<TextChange>();
  /** The mentions of an open text changed, or it was closed. */
  readonly onDidChange = this.changed.event;
  private readonly stored = new vscode.EventEmitter<AnnotatedFile>();
  /** The user changed the stored mentions of a text, open or not, or renamed it. */
  readonly onDidStore = this.stored.event;
  private readonly byPath = new Map<string, OpenText>();
  private readonly listeners: vscode.Disposable;

  constructor(private readonly dependencies: Dependencies) {
    const { projects, files, scheduler, backups } = dependencies;
    const isDirty = (file: AnnotatedFile) => this.editorOf(file)?.document.isDirty;
    this.saver = new Saver(this.store, { scheduler, backups, isDirty });
    this.saver.on('synced', (file) => this.showProblems(file));
    this.store.on('change', (event) => this.forward(event));
    const { window, workspace } = vscode;
    this.listeners = vscode.Disposable.from(
      projects.onDidChange(() => workspace.textDocuments.forEach((one) => this.review(one))),
      workspace.onDidOpenTextDocument((document) => this.review(document)),
      // VS Code also reports a close and an open when a document only gets another language.
      workspace.onDidCloseTextDocument((document) => document.isClosed && this.close(document)),
      window.onDidChangeVisibleTextEditors((editors) =>
        editors.forEach(({ document }) => void this.of(document)?.suggestions.whenUsable()),
      ),
      workspace.onDidSaveTextDocument((document) => {
        const text = this.of(document);
        return text && this.saver.save(text.file);
      }),
      workspace.onDidChangeTextDocument(
        (event) => event.contentChanges.length > 0 && this.of(event.document)?.followEdits(event),
      ),
      files.onDidChangeSidecar((path) => this.reload(path)),
    );
  }

  get all(): OpenText[] {
    return [...this.byPath.values()];
  }

  /** The text in the active editor. */
  get active(): OpenText | undefined {
    const editor = vscode.window.activeTextEditor;
    return editor && this.of(editor.document);
  }

  of(document: vscode.TextDocument): OpenText | undefined {
    const text = this.byPath.get(document.uri.fsPath);
    return text?.document === document ? text : undefined;
  }

  at(path: string): OpenText | undefined {
    return this.byPath.get(path);
  }

  /** Returns any text with its stored mentions: as its editor has it, or else as it is on disk. */
  async fileAt(path: string): Promise<AnnotatedFile> {
    const open = this.at(path);
    if (open) {
      await this.load(open.file);
      return open.file;
    }
    const uri = vscode.Uri.file(path);
    const text = await readAsEditor(uri, this.dependencies.projects.of(uri)?.config?.encoding);
    // An editor may have opened meanwhile, and then its text counts.
    const file = this.at(path)?.file ?? this.store.open(path, text);
    await this.saver.load(file);
    return file;
  }

  /** Follows a text or a folder that has been moved. Sidecars, editors and undo steps go along. */
  async move(from: string, to: string): Promise<void> {
    const inFolder = this.store.paths.filter((path) => path.startsWith(from + sep));
    for (const path of [from, ...inFolder]) {
      await this.moveText(path, to + path.slice(from.length));
    }
  }

  private async moveText(from: string, to: string): Promise<void> {
    const file = this.store.fileAt(from);
    await this.saver.move(from, to);
    if (!file) {
      return this.reload(to);
    }
    // The editor for the new path may have opened first, with a file of its own.
    const documents = [from, to].flatMap((path) => this.at(path)?.document ?? []);
    documents.forEach((document) => this.close(document));
    this.dependencies.problems.set(from + SIDECAR_SUFFIX, []);
    documents.forEach((document) => this.review(document));
    this.stored.fire(file);
  }

  private editorOf(file: AnnotatedFile): OpenText | undefined {
    const text = this.at(file.textPath);
    return text?.file === file ? text : undefined;
  }

  private forward({ file, cause, range, runs }: FileEvent): void {
    const text = this.editorOf(file);
    if (cause === 'decision' || (cause === 'edit' && text)) {
      this.dependencies.scheduler.noteKey();
    }
    if (runs) {
      text?.suggestions.edit(runs);
    }
    if (cause === 'decision') {
      this.stored.fire(file);
    }
    if (text) {
      this.changed.fire({ document: text.document, range });
    }
  }

  private async reload(path: string): Promise<void> {
    const text = this.at(path);
    await (text && this.load(text.file));
  }

  /** Reads the sidecar of an open text. A failure gets one notification, and then stays in Problems. */
  private load(file: AnnotatedFile): Promise<void> {
    const firstProblem = () => this.saver.sidecarOf(file).problems.at(0)?.message;
    const known = firstProblem();
    const loading = this.saver
      .load(file)
      .catch((error: unknown) => firstProblem() !== known && showFailure(error));
    return this.dependencies.scheduler.now(loading);
  }

  /** The problems of a closed text are the project index's business, unless it has unsaved decisions. */
  private showProblems(file: AnnotatedFile): void {
    const sidecar = this.saver.sidecarOf(file);
    const isOurs = this.editorOf(file) !== undefined || sidecar.hasUnsavedChanges;
    this.dependencies.problems.set(file.sidecarPath, isOurs ? sidecar.problems : []);
  }

  /** Opens or closes a document's `OpenText`, as its project requires. */
  private review(document: vscode.TextDocument): void {
    const { projects, scheduler } = this.dependencies;
    const path = document.uri.fsPath;
    const project = projects.of(document.uri);
    if (!project?.config?.covers(path) || document.isClosed) {
      return this.close(document);
    }
    const reopening = reopenIn(document, project.config.encoding);
    if (reopening) {
      // In the wrong encoding decisions would lose their words, and the change to the right one is no edit.
      this.close(document);
      void reopening.then(() => this.review(document));
    } else if (this.of(document)) {
      this.of(document)?.followProject();
    } else {
      const file = this.store.open(path, document.getText());
      this.byPath.set(path, new OpenText(document, project, file, this.load(file), scheduler));
      this.changed.fire({ document, range: WHOLE_TEXT });
    }
  }

  private close(document: vscode.TextDocument): void {
    const text = this.of(document);
    if (text) {
      this.byPath.delete(document.uri.fsPath);
      text.dispose();
      this.showProblems(text.file);
      this.saver.backUpAfterPause(text.file);
      this.changed.fire({ document, range: WHOLE_TEXT });
    }
  }

  dispose(): void {
    vscode.Disposable.from(this.listeners, this.changed, this.saver, ...this.all).dispose();
  }
}
