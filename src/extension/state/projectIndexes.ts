import * as vscode from 'vscode';
import type { Vocabulary } from '../../workspace/vocabulary/vocabulary';
import type { Project } from './project';
import { ProjectIndex, type IndexChange } from './projectIndex';
import type { Services } from './services';

/** Keeps an index for each loaded project, and passes it the events that concern its texts. */
export class ProjectIndexes implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<IndexChange>();
  readonly onDidChange = this.changed.event;
  private readonly byProject = new Map<Project, ProjectIndex>();
  private readonly indexed = new WeakSet<Vocabulary>();
  private readonly listeners: vscode.Disposable;

  constructor(private readonly services: Services) {
    const { files, projects, scheduler, texts } = services;
    this.listeners = vscode.Disposable.from(
      projects.onDidChange(() => this.followProjects()),
      texts.onDidChange(({ document }) => this.textChanged(document)),
      texts.onDidStore((file) => this.at(file.textPath)?.updateAfterPause(file)),
      files.onDidChangeFile((event) => this.at(event.path)?.fileChanged(event)),
      files.onDidChangeSidecar((path) => {
        const index = this.at(path);
        return index && scheduler.now(index.sidecarChanged(path));
      }),
    );
  }

  get all(): ProjectIndex[] {
    return [...this.byProject.values()];
  }

  of(project: Project): ProjectIndex | undefined {
    return this.byProject.get(project);
  }

  private at(path: string): ProjectIndex | undefined {
    const project = this.services.projects.at(path);
    return project && this.of(project);
  }

  private async textChanged({ uri }: vscode.TextDocument): Promise<void> {
    const text = this.services.texts.at(uri.fsPath);
    if (text) {
      await text.opened;
      this.of(text.project)?.updateAfterPause(text.file);
    } else {
      // The text was closed, perhaps without saving its edits.
      this.at(uri.fsPath)?.markStale(uri.fsPath);
    }
  }

  private followProjects(): void {
    const { all } = this.services.projects;
    for (const [project, index] of this.byProject) {
      if (!all.includes(project) || !project.vocabulary) {
        index.dispose();
        this.byProject.delete(project);
        this.changed.fire('decisions');
        this.changed.fire('faults');
      }
    }
    for (const project of all) {
      if (project.vocabulary && !this.indexed.has(project.vocabulary)) {
        this.indexed.add(project.vocabulary);
        const index =
          this.of(project) ??
          new ProjectIndex(project, this.services, (change) => this.changed.fire(change));
        this.byProject.set(project, index);
        index.markStale();
      }
    }
  }

  dispose(): void {
    vscode.Disposable.from(this.listeners, this.changed, ...this.all).dispose();
  }
}
