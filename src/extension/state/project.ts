import { join } from 'node:path';
import * as vscode from 'vscode';
import type { Override } from '../../kb/curation/curation';
import { KnowledgeBase } from '../../kb/knowledgeBase';
import { filesOfSources, isCompanion } from '../../kb/releases';
import { SearchIndex } from '../../kb/searchIndex';
import { Cancelled } from '../../util/cancelling';
import { readConfig, type Config } from '../../workspace/config/config';
import {
  CONCEPTS_FILE,
  CONFIG_FILE,
  CURATIONS_FILE,
  TEAM_FILE,
} from '../../workspace/config/names';
import { folderOf } from '../../workspace/config/team';
import { statIfExists } from '../../io/files';
import type { RecordEdit } from '../../io/lineFile';
import type { Vocabulary } from '../../workspace/vocabulary/vocabulary';
import { reopenForEditor } from '../../workspace/vocabulary/vocabularyCache';
import type { ProjectRequest } from '../../workspace/tasks/projectIndex';
import { textPaths } from '../../workspace/tasks/workspaceTexts';
import { InputError, messageOf, type Problem } from '../../util/problems';
import { Debouncer } from '../../util/scheduler';
import { counted } from '../../util/strings';
import type { Jobs } from './jobs';
import { Linking } from './linking';
import { showFailure } from '../ui/messages';
import { PendingOverrides } from './pendingOverrides';
import type { Problems } from '../ui/problems';
import { ProjectServices } from './projectServices';
import { ProjectTrust } from './projectTrust';
import type { TeamRole } from './teamRole';
import { watchPaths, watchWithNeighbours } from './watch';

/** An editor saves a file in steps, and a checkout changes many files at once. */
const RELOAD_DELAY_MS = 200;
/**
 * Nearly every decision may save a concept, and the preview covers those. So they are compiled only
 * once none has come for a while, which is the longer the more there is to compile.
 */
const SAVED_DELAY_MS = { least: 1000, most: 120_000, perLabel: 0.03 };

/** One workspace folder: its referent.json and its vocabulary, loaded again when they change. */
export class Project implements vscode.Disposable {
  state: 'absent' | 'loading' | 'ready' | 'failed' = 'absent';
  config?: Config;
  vocabulary?: Vocabulary;
  /** Resolves when the latest load has succeeded or failed. */
  loaded: Promise<void> = Promise.resolve();

  readonly pending: PendingOverrides;
  readonly linking: Linking;
  readonly trust: ProjectTrust;
  readonly services = new ProjectServices(this);
  /** Disposed of with the project. */
  readonly subscriptions: vscode.Disposable[] = [];

  private watchers?: vscode.Disposable;
  private loading = new AbortController();
  private readonly reloading = new Debouncer(RELOAD_DELAY_MS, () => void this.reload());
  private readonly compilingSaved = new Debouncer(0, () => void this.reloadQuietly());
  private quietLoad?: AbortSignal;

  constructor(
    readonly folder: vscode.WorkspaceFolder,
    readonly role: TeamRole,
    private readonly jobs: Jobs,
    private readonly problems: Problems,
    private readonly onChange: () => void,
  ) {
    this.pending = new PendingOverrides(() => this.curationsPath);
    this.linking = new Linking(this, jobs, problems);
    this.trust = new ProjectTrust(folder, () => {
      this.services.noteConsentChange();
      this.reloading.request();
    });
    this.watch([]);
    void this.reload();
  }

  get configPath(): string {
    return join(this.folder.uri.fsPath, CONFIG_FILE);
  }

  /** Tells a job which project to read, and as whom. */
  get request(): ProjectRequest {
    return { configPath: this.configPath, annotator: this.config?.annotator };
  }

  /** The folder of the user's texts and curations. An annotator of a team has their own. */
  get ownFolder(): string {
    const { team, annotator } = this.config ?? {};
    return team && annotator ? folderOf(team, annotator) : this.folder.uri.fsPath;
  }

  get curationsPath(): string {
    return join(this.ownFolder, CURATIONS_FILE);
  }

  get conceptsPath(): string {
    return join(this.folder.uri.fsPath, CONCEPTS_FILE);
  }

  /** A job that needs the vocabulary would compile it now, so work that can wait should wait. */
  get isCompileDue(): boolean {
    return this.compilingSaved.isPending || this.quietLoad?.aborted === false;
  }

  get matching(): { nested?: boolean } {
    return this.config?.vocabulary.matching ?? {};
  }

  /** Adds or removes overrides in the project's curations. The editor shows the effect at once. */
  async curate(edit: RecordEdit<Override>): Promise<void> {
    await this.pending.edit(edit);
    this.showPending();
    this.reloading.request();
  }

  previewSaved(edit: RecordEdit<Override>): void {
    this.pending.preview(edit);
    this.compileSavedLater();
    this.showPending();
  }

  private showPending(): void {
    if (this.vocabulary) {
      this.vocabulary.knowledgeBase.uncompiled = this.pending.concepts;
    }
    this.onChange();
  }

  private readonly compileSavedLater = (): void => {
    const { least, most, perLabel } = SAVED_DELAY_MS;
    const labels = this.vocabulary?.knowledgeBase.summary.labels ?? 0;
    this.compilingSaved.requestIn(Math.min(most, least + perLabel * labels));
  };

  /** No command waits for this load, and only the status bar shows it. */
  private async reloadQuietly(): Promise<void> {
    await this.loaded;
    if (this.loading.signal.aborted) {
      return;
    }
    if (this.state !== 'ready') {
      return this.reload();
    }
    this.loading.abort();
    this.loading = new AbortController();
    const signal = (this.quietLoad = this.loading.signal);
    await this.load(signal);
  }

  /** The paths of the project's texts, in order. */
  async textPaths(): Promise<string[]> {
    return this.config ? textPaths(this.folder.uri.fsPath, this.config) : [];
  }

  reload(): Promise<void> {
    this.reloading.cancel();
    this.compilingSaved.cancel();
    this.loading.abort();
    this.loading = new AbortController();
    const { signal } = this.loading;
    // A caller that awaits a superseded load also waits for the newer one.
    this.loaded = this.load(signal).then(() =>
      signal === this.loading.signal ? undefined : this.loaded,
    );
    return this.loaded;
  }

  private async load(signal: AbortSignal): Promise<void> {
    const found: Problem[] = [];
    try {
      await this.loadConfigAndVocabulary(signal, (problem) => found.push(problem));
    } catch (error) {
      if (signal.aborted) {
        return;
      }
      const failure = this.withConfigLine(error);
      this.state = 'failed';
      this.unload();
      found.push(problemOf(failure, this.configPath));
      showFailure(failure);
    }
    if (!signal.aborted) {
      this.quietLoad = undefined;
      this.problems.set(this.configPath, found);
      this.showPending();
    }
  }

  private async loadConfigAndVocabulary(signal: AbortSignal, report: (problem: Problem) => void) {
    const exists = await statIfExists(this.configPath);
    const config = exists && (await this.readOwnConfig(report));
    const sourceFiles = await filesOfSources(config?.vocabulary.knowledgeBases ?? []);
    signal.throwIfAborted();
    this.config = config;
    if (!config) {
      this.state = 'absent';
      this.unload();
      return;
    }
    const isQuiet = signal === this.quietLoad;
    this.state = isQuiet ? 'ready' : 'loading';
    this.watch(config.files, sourceFiles);
    this.onChange();
    const included = this.pending.all;
    const title = 'Loading the knowledge base';
    const compiled =
      (await reopenForEditor(config.vocabulary, report)) ??
      (await this.jobs.run('compile', config.vocabulary, { title, report, signal, isQuiet }));
    const settings = await this.trust.allowedPartOf(config.vocabulary, report);
    signal.throwIfAborted();
    this.vocabulary = {
      knowledgeBase: new KnowledgeBase(compiled.knowledgeBase, settings.knowledgeBases),
      searchIndex: new SearchIndex(compiled.searchIndex),
    };
    this.linking.use({ compiled, settings });
    this.pending.markCompiled(included);
    this.state = 'ready';
    void (isQuiet || warnOfSkips(this.vocabulary));
  }

  private async readOwnConfig(report: (problem: Problem) => void): Promise<Config> {
    const config = await readConfig(this.configPath, report);
    const annotator = config.team && (await this.role.annotatorIn(config.team));
    return annotator === undefined
      ? config
      : readConfig(this.configPath, () => undefined, annotator);
  }

  /** Unloads a vocabulary that turned out to be unusable. The status bar offers to load it again. */
  fail(error: Error): void {
    this.state = 'failed';
    this.unload();
    showFailure(error);
    this.onChange();
  }

  private unload(): void {
    this.vocabulary = undefined;
    this.linking.use(undefined);
  }

  /** Points an error about an unreadable file at the line of referent.json that names the file. */
  withConfigLine(error: unknown): unknown {
    if (!(error instanceof InputError) || error.problem.line !== undefined) {
      return error;
    }
    const { file, message } = error.problem;
    const line = this.config?.lineNaming(file);
    const cause = `cannot read ${vscode.workspace.asRelativePath(file)}: ${message}`;
    return line === undefined ? error : new InputError(this.configPath, line, cause);
  }

  /** `sourceFiles` are those that the knowledge bases consist of, which the config need not name. */
  private watch(files: string[], sourceFiles: string[] = []): void {
    const old = this.watchers;
    const [saved, others] = [true, false].map((isSaved) =>
      files.filter((file) => (file === this.conceptsPath) === isSaved),
    );
    const parts = sourceFiles.filter((file) => file !== this.conceptsPath);
    this.watchers = vscode.Disposable.from(
      watchPaths(
        [this.configPath, join(this.folder.uri.fsPath, TEAM_FILE), ...others],
        this.reloading.request,
      ),
      watchPaths(saved, this.compileSavedLater),
      watchWithNeighbours(parts, isCompanion, this.reloading.request),
    );
    old?.dispose();
  }

  dispose(): void {
    this.reloading.cancel();
    this.compilingSaved.cancel();
    this.loading.abort();
    this.problems.set(this.configPath, []);
    this.linking.use(undefined);
    this.watchers?.dispose();
    vscode.Disposable.from(this.trust, ...this.subscriptions).dispose();
  }
}

/** Every load failure is listed in Problems, because the views and commands send the user there. */
function problemOf(failure: unknown, configPath: string): Problem {
  if (failure instanceof InputError) {
    return failure.problem;
  }
  const cause = failure instanceof Cancelled ? 'was cancelled' : `failed (${messageOf(failure)})`;
  const message = `loading ${cause}; run "Referent: Reload Knowledge Bases" to try again`;
  return { severity: 'error', file: configPath, message };
}

async function warnOfSkips({ knowledgeBase }: Vocabulary): Promise<void> {
  const skipped = knowledgeBase.summary.sources.reduce((sum, source) => sum + source.skipped, 0);
  const message = `${counted(skipped, 'record')} of the knowledge base could not be read.`;
  if (skipped > 0 && (await vscode.window.showWarningMessage(message, 'Show Problems'))) {
    await vscode.commands.executeCommand('workbench.actions.view.problems');
  }
}
