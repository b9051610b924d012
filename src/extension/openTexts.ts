import * as vscode from 'vscode';
import { SIDECAR_SUFFIX } from '../formats/sidecar';
import { textFileOf } from '../project/corpus';
import { OpenText } from './openText';
import type { Problems } from './problems';
import type { Projects } from './projects';

/** Follows the editor's documents, and keeps an `OpenText` for each that a project covers. */
export class OpenTexts implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.TextDocument>();
  /** The mentions of a document changed, or it stopped being a project's text. */
  readonly onDidChange = this.changed.event;
  private readonly byPath = new Map<string, OpenText>();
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
      const text = new OpenText(document, project, (changed) => this.announce(changed));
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
