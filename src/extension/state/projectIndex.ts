import { sep } from 'node:path';
import * as vscode from 'vscode';
import type { AnnotatedFile } from '../../annotations/annotatedFile';
import { isWithin } from '../../io/files';
import { memoizeWeakly } from '../../util/collections';
import { compareText } from '../../util/strings';
import { hasFaults, summarizeFile, type TextSummary } from '../../workspace/tasks/textSummary';
import { BackgroundJob } from './backgroundJob';
import type { FileEvent } from './fileWatcher';
import { MentionTotals } from './mentionTotals';
import type { Project } from './project';
import type { Services } from './services';

/** `faults` follows `decisions` if a changed text has or had lost decisions, conflicts or problems. */
export type IndexChange = 'decisions' | 'faults' | 'totals';

/**
 * A summary of every sidecar of one project. A text that the user edits or decides is summarised
 * from the store after a pause. A job reads the others when they change on disk.
 */
export class ProjectIndex implements vscode.Disposable {
  readonly totals: MentionTotals;
  /** In the order of their paths. */
  private byPath = new Map<string, TextSummary>();
  private readonly fromStore = new WeakMap<
    AnnotatedFile,
    { revision: number; summary: TextSummary }
  >();
  /** Files and folders to read again. */
  private stale = new Set<string>();
  private readonly reader: BackgroundJob;
  /** A task for each file, so that a decision in many files does not block the thread for all. */
  private readonly updateOf = memoizeWeakly((file: AnnotatedFile) => () => this.update(file));

  constructor(
    readonly project: Project,
    private readonly services: Services,
    private readonly onChange: (change: IndexChange) => void,
  ) {
    this.reader = new BackgroundJob(services.scheduler, (signal) => this.readStale(signal));
    this.totals = new MentionTotals(project, services, () => onChange('totals'));
  }

  get summaries(): TextSummary[] {
    return [...this.byPath.values()];
  }

  get isReading(): boolean {
    return this.reader.isRunning || this.stale.size > 0;
  }

  /** Reads a text, or all texts in a folder, again. The old figures stay until the new ones arrive. */
  markStale(path = this.project.folder.uri.fsPath): void {
    this.stale.add(path);
    this.reader.request();
  }

  updateAfterPause(file: AnnotatedFile): void {
    this.services.scheduler.afterPause(this.updateOf(file));
  }

  fileChanged({ kind, path }: FileEvent): void {
    const isText = this.project.config?.covers(path) === true;
    const isOpenAndListed = this.services.texts.at(path) && this.byPath.has(path);
    const isAffected = {
      folderCreated: () => true,
      created: () => isText,
      changed: () => isText && !isOpenAndListed,
      deleted: () => isText || [...this.byPath.keys()].some((text) => text.startsWith(path + sep)),
    };
    if (isAffected[kind]()) {
      this.markStale(path);
    }
  }

  /** Our own writes are reported too. Reading such a sidecar changes nothing, so no job starts. */
  async sidecarChanged(path: string): Promise<void> {
    const { saver, scheduler, store, texts } = this.services;
    if (texts.at(path) || !this.project.config?.covers(path)) {
      return;
    }
    const file = store.fileAt(path);
    if (file && scheduler.isWaiting(this.updateOf(file))) {
      return scheduler.afterPause(() => this.sidecarChanged(path));
    }
    const isKnown = () => file !== undefined && this.isUpToDate(file);
    if (!file || !isKnown() || !(await saver.load(file).then(isKnown, () => false))) {
      this.markStale(path);
    }
  }

  private isUpToDate(file: AnnotatedFile): boolean {
    const known = this.fromStore.get(file);
    return known?.revision === file.revision && known.summary === this.byPath.get(file.textPath);
  }

  /** Only the job adds texts to the index, because it knows which files are corpora. */
  private update(file: AnnotatedFile): void {
    const { saver, texts } = this.services;
    const path = file.textPath;
    const old = this.byPath.get(path);
    if (!old) {
      return;
    }
    this.totals.follow(file);
    if (!this.isUpToDate(file)) {
      const summary = summarizeFile(file, saver.sidecarOf(file).problems);
      this.fromStore.set(file, { revision: file.revision, summary });
      this.byPath.set(path, summary);
      this.announce([old, summary]);
      if (this.reader.isRunning && !texts.at(path)) {
        // The running job may overwrite this summary with an older one.
        this.markStale(path);
      }
    }
  }

  private async readStale(signal: AbortSignal): Promise<void> {
    const { jobs, projects } = this.services;
    const within = this.stale;
    this.stale = new Set();
    const request = { ...this.project.request, within: [...within] };
    const found = await jobs.runUnseen('index', request, signal);
    // A workspace folder inside this one has a project of its own.
    const own = found.filter(({ path }) => projects.at(path) === this.project);
    const old = this.summaries;
    const kept = old.filter(({ path }) => !isWithin(path, within));
    const all = [...kept, ...own.map((summary) => this.preferStore(summary))];
    all.sort((a, b) => compareText(a.path, b.path));
    this.byPath = new Map(all.map((summary) => [summary.path, summary]));
    this.totals.replace(
      within,
      own.map(({ path }) => path),
    );
    this.announce([...old, ...own]);
  }

  /** The store is ahead of the disk for an open text, and for one whose sidecar cannot be written. */
  private preferStore(read: TextSummary): TextSummary {
    const { saver, store, texts } = this.services;
    const file = store.fileAt(read.path);
    const open = texts.at(read.path);
    if (!file || !(open ?? saver.failed.has(file))) {
      return read;
    }
    void Promise.resolve(open?.opened).then(() => this.updateAfterPause(file));
    return this.byPath.get(read.path) ?? read;
  }

  private announce(changed: TextSummary[]): void {
    this.onChange('decisions');
    if (changed.some(hasFaults)) {
      this.onChange('faults');
    }
  }

  dispose(): void {
    vscode.Disposable.from(this.reader, this.totals).dispose();
  }
}
