import { sep } from 'node:path';
import * as vscode from 'vscode';
import type { AnnotatedFile } from '../../annotations/annotatedFile';
import { isWithin } from '../../io/files';
import {
  faultsOf,
  summarize,
  type Faults,
  type StoredSummary,
  type TextSummary,
} from '../../workspace/tasks/textSummary';
import type { Vocabulary } from '../../workspace/vocabulary/vocabulary';
import { InputError } from '../../util/problems';
import { compareText } from '../../util/strings';
import { showFailure } from '../ui/messages';
import type { FileEvent } from './fileWatcher';
import type { Project } from './project';
import type { Services } from './services';
import { Debouncer } from '../../util/scheduler';

const DELAY_MS = 250;

/** What is known of one project's texts, with one vocabulary. */
interface Survey {
  vocabulary: Vocabulary;
  byPath: Map<string, TextSummary>;
  /** Files and folders to read again. One that a person changed comes with its mentions. */
  stale: Map<string, AnnotatedFile | undefined>;
  isRunning: boolean;
  controller: AbortController;
}

/** A summary of every text. Open texts are summed up here, and the others in a worker. */
export class Summaries implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly surveys = new Map<Project, Survey>();
  private readonly ofFiles = new WeakMap<
    AnnotatedFile,
    { revision: number; summary: StoredSummary & Faults }
  >();
  private readonly edited = new Set<string>();
  private readonly update = new Debouncer(DELAY_MS, () => void this.catchUp().catch(showFailure));
  private readonly listeners: vscode.Disposable;

  constructor(private readonly services: Services) {
    const { files, projects, texts } = services;
    this.listeners = vscode.Disposable.from(
      projects.onDidChange(() => this.reviewProjects()),
      texts.onDidChange(({ document }) => this.textChanged(document.uri.fsPath)),
      texts.onDidStore((file) => this.textChanged(file.textPath, file)),
      files.onDidChangeSidecar((path) => this.textChanged(path)),
      files.onDidChangeFile((event) => this.fileChanged(event)),
    );
  }

  isReading(project: Project): boolean {
    const survey = this.surveys.get(project);
    return survey !== undefined && (survey.isRunning || survey.stale.size > 0);
  }

  /** In the order of their paths. */
  of(project: Project): TextSummary[] {
    const summaries = [...(this.surveys.get(project)?.byPath.values() ?? [])];
    return summaries.sort((a, b) => compareText(a.path, b.path));
  }

  readAgain(): void {
    this.surveys.forEach((_, { folder }) => this.markStale(folder.uri.fsPath));
  }

  private reviewProjects(): void {
    const { all } = this.services.projects;
    const previous = new Map(this.surveys);
    for (const [project, survey] of previous) {
      if (!all.includes(project) || project.vocabulary !== survey.vocabulary) {
        survey.controller.abort();
        this.surveys.delete(project);
      }
    }
    for (const project of all) {
      if (project.vocabulary && !this.surveys.has(project)) {
        this.surveys.set(project, {
          vocabulary: project.vocabulary,
          // The old figures stay on show until the new ones are there.
          byPath: previous.get(project)?.byPath ?? new Map<string, TextSummary>(),
          stale: new Map([[project.folder.uri.fsPath, undefined]]),
          isRunning: false,
          controller: new AbortController(),
        });
      }
    }
    this.update.request();
  }

  private projectOf(path: string): Project | undefined {
    return this.services.projects.of(vscode.Uri.file(path));
  }

  private surveyOf(path: string): Survey | undefined {
    const project = this.projectOf(path);
    return project && this.surveys.get(project);
  }

  private textChanged(path: string, file?: AnnotatedFile): void {
    const open = this.services.texts.at(path);
    if (open) {
      this.edited.add(path);
      this.services.scheduler.afterPause(this.update.request);
    } else if (this.projectOf(path)?.config?.covers(path)) {
      this.markStale(path, file);
    }
  }

  private fileChanged({ kind, path }: FileEvent): void {
    this.textChanged(path);
    const isText = this.projectOf(path)?.config?.covers(path);
    const known = kind === 'deleted' ? [...(this.surveyOf(path)?.byPath.keys() ?? [])] : [];
    if (
      kind === 'folderCreated' ||
      (kind === 'created' && isText) ||
      known.some((text) => text === path || text.startsWith(path + sep))
    ) {
      this.markStale(path);
    }
  }

  private markStale(path: string, file?: AnnotatedFile): void {
    const stale = this.surveyOf(path)?.stale;
    const earlier = stale?.get(path);
    // Once its changes are written, the disk is the better account: the text may have changed there.
    stale?.set(
      path,
      file ??
        (earlier && this.services.saver.sidecarOf(earlier).hasUnsavedChanges ? earlier : undefined),
    );
    this.update.request();
  }

  private async catchUp(): Promise<void> {
    for (const path of [...this.edited]) {
      this.edited.delete(path);
      await this.summarizeOpen(path);
    }
    for (const [project, survey] of this.surveys) {
      if (survey.stale.size > 0 && !survey.isRunning) {
        void this.readStale(project, survey);
      }
    }
    this.changed.fire();
  }

  /** An editor's text stands in for a file that the worker has listed, and adds none. */
  private async summarizeOpen(path: string): Promise<void> {
    const open = this.services.texts.at(path);
    const byPath = this.surveyOf(path)?.byPath;
    if (!open || !byPath?.has(path)) {
      return;
    }
    const { file } = open;
    const total = file.hasLinked ? file.shown.length : byPath.get(path)?.total;
    const summary = await this.storedIn(file);
    if (byPath.has(path)) {
      byPath.set(path, { ...summary, total: Math.max(total ?? 0, summary.decided) });
    }
  }

  /** Most news of an open text is of its suggestions, and leaves this as it was. */
  private async storedIn(file: AnnotatedFile): Promise<StoredSummary & Faults> {
    const { revision, textPath, currentText } = file;
    const known = this.ofFiles.get(file);
    if (known?.revision === revision && known.summary.path === textPath) {
      return known.summary;
    }
    const faults = faultsOf(file, this.services.saver.sidecarOf(file).problems);
    const summary = {
      ...(await Promise.resolve(summarize(textPath, currentText, file.mentions()))),
      ...faults,
    };
    this.ofFiles.set(file, { revision, summary });
    return summary;
  }

  private async readStale(project: Project, survey: Survey): Promise<void> {
    const within = new Set(survey.stale.keys());
    const edited = [...survey.stale.values()].flatMap((file) =>
      file
        ? {
            path: file.textPath,
            text: file.currentText,
            stored: file.mentions(),
            faults: faultsOf(file, this.services.saver.sidecarOf(file).problems),
          }
        : [],
    );
    const known = [...survey.byPath.keys()].filter((path) => this.services.texts.at(path));
    survey.stale.clear();
    survey.isRunning = true;
    try {
      const summaries = await this.services.jobs.runUnseen(
        'survey',
        { configPath: project.configPath, edited, within: [...within], known },
        survey.controller.signal,
      );
      // A workspace folder inside this one has a project of its own.
      const own = summaries.filter(({ path }) => this.projectOf(path) === project);
      const paths = new Set(own.map(({ path }) => path));
      [...survey.byPath.keys()]
        .filter((path) => isWithin(path, within) && !paths.has(path))
        .forEach((path) => survey.byPath.delete(path));
      for (const summary of own.filter(({ path }) => !known.includes(path))) {
        survey.byPath.set(summary.path, summary);
        if (this.services.texts.at(summary.path)) {
          this.edited.add(summary.path);
        }
      }
    } catch (error) {
      // The project reports a faulty config or knowledge base itself.
      if (!(error instanceof InputError)) {
        showFailure(error);
      }
    }
    survey.isRunning = false;
    this.update.request();
  }

  dispose(): void {
    this.surveys.forEach(({ controller }) => controller.abort());
    this.surveys.clear();
    vscode.Disposable.from(this.listeners, this.update, this.changed).dispose();
  }
}
