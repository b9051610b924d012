import * as vscode from 'vscode';
import type { AnnotatedFile } from '../../annotations/annotatedFile';
import { isWithin } from '../../io/files';
import { Debouncer } from '../../util/scheduler';
import { BackgroundJob } from './backgroundJob';
import type { Project } from './project';
import type { Services } from './services';

/** Recounting links every text of the project, so it waits for much longer than a pause. */
const IDLE_MS = 5000;

/**
 * Caches how many mentions each text of a project has, suggestions included. Counting them takes the
 * linker, so a job does it only while the numbers are shown.
 */
export class MentionTotals implements vscode.Disposable {
  /** Has every text of the project. The value is undefined until the text is counted. */
  private readonly totals = new Map<string, number | undefined>();
  private readonly stale = new Set<string>();
  private isShown = false;
  private readonly counter: BackgroundJob;
  private readonly idle = new Debouncer(IDLE_MS, () => this.markStale(this.totals.keys()));
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly project: Project,
    private readonly services: Services,
    private readonly onChange: () => void,
  ) {
    this.counter = new BackgroundJob(services.scheduler, (signal) => this.count(signal));
    this.listeners = vscode.Disposable.from(
      project.linking.onDidLearn(this.idle.request),
      vscode.window.onDidChangeTextEditorSelection(
        () => this.idle.isPending && this.idle.request(),
      ),
    );
  }

  of(path: string): number | undefined {
    return this.totals.get(path);
  }

  setShown(isShown: boolean): void {
    const isOutdated = isShown && !this.isShown && this.idle.isPending;
    this.isShown = isShown;
    if (isOutdated) {
      this.idle.cancel();
    }
    this.markStale(isOutdated ? this.totals.keys() : []);
  }

  /** Takes the count of a text that its editor has linked. Any other text is counted when idle. */
  follow(file: AnnotatedFile): void {
    const path = file.textPath;
    if (!this.services.texts.at(path)) {
      this.idle.request();
    } else if (file.hasLinked && file.shown.length !== this.totals.get(path)) {
      this.totals.set(path, file.shown.length);
      this.onChange();
    }
  }

  /** Records that `paths` are all the texts at or below `within`, and that they may have changed. */
  replace(within: ReadonlySet<string>, paths: string[]): void {
    const known = paths.map((path) => this.totals.get(path));
    [...this.totals.keys()]
      .filter((path) => isWithin(path, within))
      .forEach((path) => this.totals.delete(path));
    paths.forEach((path, index) => this.totals.set(path, known[index]));
    this.markStale(paths);
  }

  private markStale(paths: Iterable<string>): void {
    for (const path of paths) {
      this.stale.add(path);
    }
    if (this.isShown && this.stale.size > 0) {
      this.counter.request();
    }
  }

  private async count(signal: AbortSignal): Promise<void> {
    // After compiling, all texts are counted anyway.
    if (!this.isShown || this.project.isCompileDue) {
      return;
    }
    const needsJob = (path: string) => this.totals.has(path) && !this.isCountedByEditor(path);
    const paths = [...this.stale].filter(needsJob);
    this.stale.clear();
    if (paths.length > 0) {
      const request = { ...this.project.request, paths };
      const totals = await this.services.jobs.runUnseen('count', request, signal);
      totals.forEach(([path, total]) => needsJob(path) && this.totals.set(path, total));
      this.onChange();
    }
  }

  /** A hidden editor is not relinked, so its count is used only if the file on disk is behind. */
  private isCountedByEditor(path: string): boolean {
    const { document } = this.services.texts.at(path) ?? {};
    const isVisible = vscode.window.visibleTextEditors.some((one) => one.document === document);
    return isVisible || document?.isDirty === true;
  }

  dispose(): void {
    vscode.Disposable.from(this.listeners, this.counter, this.idle).dispose();
  }
}
