import * as vscode from 'vscode';
import type { Jobs } from './jobs';
import type { Problems } from '../ui/problems';
import { Project } from './project';
import { TeamRole } from './teamRole';

/** A project for each workspace folder, whether it has a referent.json yet or not. */
export class Projects implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when a configuration or a vocabulary is loaded, changed or removed. */
  readonly onDidChange = this.changed.event;
  private readonly byFolder = new Map<string, Project>();
  private readonly listener: vscode.Disposable;

  constructor(
    private readonly jobs: Jobs,
    private readonly problems: Problems,
    private readonly memory: vscode.Memento,
  ) {
    this.add(vscode.workspace.workspaceFolders ?? []);
    this.listener = vscode.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      for (const { uri } of removed) {
        this.byFolder.get(uri.toString())?.dispose();
        this.byFolder.delete(uri.toString());
      }
      this.add(added);
      this.changed.fire();
    });
  }

  get all(): Project[] {
    return [...this.byFolder.values()];
  }

  /** The project of the folder that holds a file. */
  of(uri: vscode.Uri): Project | undefined {
    const folder = uri.scheme === 'file' ? vscode.workspace.getWorkspaceFolder(uri) : undefined;
    return folder && this.byFolder.get(folder.uri.toString());
  }

  at(path: string): Project | undefined {
    return this.of(vscode.Uri.file(path));
  }

  /** Whether a file is one of its project's texts. Undefined if no configuration is loaded for it. */
  covers(uri: vscode.Uri): boolean | undefined {
    return this.of(uri)?.config?.covers(uri.fsPath);
  }

  /** The project of the active editor, or else the first that has a referent.json. */
  get active(): Project | undefined {
    const uri = vscode.window.activeTextEditor?.document.uri;
    const candidates = [uri && this.of(uri), ...this.all];
    return candidates.find((project) => project && project.state !== 'absent');
  }

  /** Resolves when every project has loaded or failed to. */
  async whenLoaded(): Promise<void> {
    await Promise.all(this.all.map(({ loaded }) => loaded));
  }

  private add(folders: readonly vscode.WorkspaceFolder[]): void {
    for (const folder of folders.filter(({ uri }) => uri.scheme === 'file')) {
      const role = new TeamRole(folder.uri.fsPath, this.memory);
      const project = new Project(folder, role, this.jobs, this.problems, () =>
        this.changed.fire(),
      );
      this.byFolder.set(folder.uri.toString(), project);
    }
  }

  dispose(): void {
    vscode.Disposable.from(this.listener, this.changed, ...this.all).dispose();
  }
}
