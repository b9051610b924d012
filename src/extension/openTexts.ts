import { readFile } from 'node:fs/promises';
import * as vscode from 'vscode';
import { SIDECAR_SUFFIX } from '../formats/sidecar';
import { AnnotationFile, type Change } from '../project/annotationFile';
import { textFileOf } from '../project/corpus';
import { showFailure } from './messages';
import { OpenText } from './openText';
import type { Problems } from './problems';
import type { Projects } from './projects';

/** Follows the editor's documents, and keeps an `OpenText` for each that a project covers. */
export class OpenTexts implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.TextDocument>();
  /** The mentions of a document changed, or it stopped being a project's text. */
  readonly onDidChange = this.changed.event;
  private readonly byPath = new Map<string, OpenText>();
  private readonly stored = new vscode.EventEmitter<AnnotationFile>();
  /** A person changed the stored mentions of a text, open or not. */
  readonly onDidStore = this.stored.event;
  /** The files that have been changed. They outlive their editors, so that undo can reach them. */
  private readonly retained = new Map<string, AnnotationFile>();
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly projects: Projects,
    private readonly problems: Problems,
  ) {
    const sidecars = vscode.workspace.createFileSystemWatcher(`**/*${SIDECAR_SUFFIX}`);
    const reload = ({ fsPath }: vscode.Uri) => void this.byPath.get(textFileOf(fsPath))?.reload();
    this.listeners = vscode.Disposable.from(
      projects.onDidChange(() => this.reviewAll()),
      vscode.workspace.onDidOpenTextDocument((document) => this.review(document)),
      vscode.workspace.onDidCloseTextDocument((document) => this.close(document)),
      vscode.workspace.onDidSaveTextDocument((document) => void this.of(document)?.save()),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0) {
          this.of(document)?.followEdits(contentChanges);
        }
      }),
      sidecars,
      sidecars.onDidCreate(reload),
      sidecars.onDidChange(reload),
      sidecars.onDidDelete(reload),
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
      return open.file;
    }
    const uri = vscode.Uri.file(path);
    const file = this.fileWith(path, await vscode.workspace.decode(await readFile(path), { uri }));
    await file.reload();
    return file;
  }

  /** Shows a change at once, and stores it. A failure is shown to the user, and loses nothing. */
  async commit(file: AnnotationFile, change: Change): Promise<void> {
    this.retained.set(file.textPath, file);
    file.apply(change);
    const open = this.byPath.get(file.textPath);
    open?.changed();
    this.stored.fire(file);
    await (open ? open.save() : file.sync({ textIsSaved: true }).catch(showFailure));
  }

  /** Settles when all changes so far have been written, or have failed to be. */
  async flush(): Promise<void> {
    await Promise.allSettled(
      [...this.retained.values()].map((file) => file.sync({ textIsSaved: false })),
    );
  }

  private fileWith(path: string, text: string): AnnotationFile {
    const file = this.retained.get(path) ?? new AnnotationFile(path, text);
    if (file.currentText !== text) {
      file.edit([{ start: 0, end: file.currentText.length, text }]);
    }
    return file;
  }

  private reviewAll(): void {
    for (const document of vscode.workspace.textDocuments) {
      this.review(document);
      this.of(document)?.suggestAgain();
    }
  }

  private review(document: vscode.TextDocument): void {
    const project = this.projects.of(document.uri);
    if (!project?.config?.covers(document.uri.fsPath)) {
      this.close(document);
    } else if (!this.of(document)) {
      const file = this.fileWith(document.uri.fsPath, document.getText());
      const text = new OpenText(document, project, file, (changed) => this.announce(changed));
      this.byPath.set(document.uri.fsPath, text);
    }
  }

  private announce({ document, file }: OpenText): void {
    if (this.of(document)) {
      this.problems.set(file.sidecarPath, file.problems());
      this.changed.fire(document);
    }
  }

  private close(document: vscode.TextDocument): void {
    const text = this.of(document);
    if (text) {
      text.dispose();
      this.byPath.delete(document.uri.fsPath);
      this.problems.set(text.file.sidecarPath, []);
      this.changed.fire(document);
    }
  }

  dispose(): void {
    vscode.Disposable.from(this.listeners, this.changed, ...this.byPath.values()).dispose();
  }
}
