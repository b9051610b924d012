import { join } from 'node:path';
import * as vscode from 'vscode';
import type { Override } from '../kb/curation/curation';
import type { Lesson } from '../link/learning/model';
import type { Linker } from '../link/linker';
import { CONFIG_FILE, readConfig, type Config } from '../project/config';
import { CURATIONS_FILE, editCurations } from '../project/curations';
import { withEmbeddings } from '../project/embeddings';
import { statIfExists } from '../project/files';
import { relearn, teach, type Learnt } from '../project/learning';
import { openVocabulary, type Vocabulary } from '../project/vocabulary';
import { textPaths } from '../project/workspaceTexts';
import { InputError, type Problem } from '../text/problems';
import { counted } from '../text/strings';
import type { Jobs } from './jobs';
import { Linking } from './linking';
import { showFailure, warn } from './messages';
import type { Problems } from './problems';
import { watchPaths } from './watch';

/** An editor saves a file in steps, and a checkout changes many files at once. */
const RELOAD_DELAY_MS = 200;

/** One workspace folder: its referent.json and its vocabulary, loaded again when they change. */
export class Project implements vscode.Disposable {
  state: 'absent' | 'loading' | 'ready' | 'failed' = 'absent';
  config?: Config;
  vocabulary?: Vocabulary;
  /** The vocabulary's linker, with all that it has learnt. */
  linker?: Linker;
  /** Settles when the latest load has ended, well or not. */
  loaded: Promise<void> = Promise.resolve();

  /** Overrides that are written, but that the vocabulary does not have until it is compiled again. */
  pending: Override[] = [];
  learnt: Learnt = { model: { lessons: new Map() }, news: new Map() };
  readonly linking: Linking;

  private watchers?: vscode.Disposable;
  private loading = new AbortController();
  private timer?: NodeJS.Timeout;

  constructor(
    readonly folder: vscode.WorkspaceFolder,
    private readonly jobs: Jobs,
    private readonly problems: Problems,
    private readonly onChange: () => void,
  ) {
    this.linking = new Linking(this, jobs, problems);
    this.watch([]);
    void this.reload();
  }

  get configPath(): string {
    return join(this.folder.uri.fsPath, CONFIG_FILE);
  }

  get curationsPath(): string {
    return join(this.folder.uri.fsPath, CURATIONS_FILE);
  }

  get matching(): { nested?: boolean } {
    return this.config?.vocabulary.matching ?? {};
  }

  /** Takes the place of all that was learnt before. */
  teach(learnt: Learnt): void {
    this.learnt = learnt;
    this.linker &&= teach(this.linker, learnt);
  }

  /** Takes the place of what one text has taught. */
  remember(key: string, lessons: Lesson[]): void {
    this.learnt.news.set(key, lessons);
    if (this.linker) {
      relearn(this.linker, key, lessons);
    }
  }

  lessonsFrom(key: string): Lesson[] {
    return this.learnt.news.get(key) ?? this.learnt.model.lessons.get(key) ?? [];
  }

  /** Adds overrides to the project's curations, or takes them out. New ones show at once. */
  async curate({
    added = [],
    removed = [],
  }: {
    added?: Override[];
    removed?: Override[];
  }): Promise<void> {
    await editCurations(this.curationsPath, { added, removed });
    this.pending = [...this.pending.filter((override) => !removed.includes(override)), ...added];
    this.onChange();
    this.reloadSoon();
  }

  /** The paths of the project's texts, in order. */
  async textPaths(): Promise<string[]> {
    return this.config ? textPaths(this.folder.uri.fsPath, this.config) : [];
  }

  reload(): Promise<void> {
    clearTimeout(this.timer);
    this.loading.abort();
    this.loading = new AbortController();
    const { signal } = this.loading;
    // Whoever waits for a load that is overtaken waits for the newer one.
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
      this.vocabulary = this.linker = undefined;
      found.push(...(failure instanceof InputError ? [failure.problem] : []));
      showFailure(failure);
    }
    if (!signal.aborted) {
      this.problems.set(this.configPath, found);
      this.onChange();
    }
  }

  private async loadConfigAndVocabulary(signal: AbortSignal, report: (problem: Problem) => void) {
    const exists = await statIfExists(this.configPath);
    const config = exists && (await readConfig(this.configPath, report));
    signal.throwIfAborted();
    this.config = config;
    if (!config) {
      this.state = 'absent';
      this.vocabulary = this.linker = undefined;
      return;
    }
    this.state = 'loading';
    this.watch(config.files);
    this.onChange();
    const included = this.pending;
    const title = 'Loading the knowledge base';
    const compiled = await this.jobs.run('compile', config.vocabulary, { title, report, signal });
    this.vocabulary = openVocabulary(compiled, config.vocabulary);
    const linker = withEmbeddings(this.vocabulary.linker, {
      isTrusted: vscode.workspace.isTrusted,
      notice: warn,
    });
    // What was learnt stays in use until it has been learnt again.
    this.linker = teach(linker, this.learnt);
    this.linking.clearFailures();
    this.pending = this.pending.filter((override) => !included.includes(override));
    this.state = 'ready';
    void warnOfSkips(this.vocabulary);
  }

  /** A file that cannot be opened has no line of its own, so the config's line stands in. */
  withConfigLine(error: unknown): unknown {
    if (!(error instanceof InputError) || error.problem.line !== undefined) {
      return error;
    }
    const { file, message } = error.problem;
    const line = this.config?.lineNaming(file);
    const cause = `cannot read ${vscode.workspace.asRelativePath(file)}: ${message}`;
    return line === undefined ? error : new InputError(this.configPath, line, cause);
  }

  private watch(files: string[]): void {
    const old = this.watchers;
    this.watchers = watchPaths([this.configPath, ...files], () => this.reloadSoon());
    old?.dispose();
  }

  private reloadSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.reload(), RELOAD_DELAY_MS);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.loading.abort();
    this.problems.set(this.configPath, []);
    this.linking.clearFailures();
    this.watchers?.dispose();
  }
}

async function warnOfSkips({ knowledgeBase }: Vocabulary): Promise<void> {
  const skipped = knowledgeBase.summary.sources.reduce((sum, source) => sum + source.skipped, 0);
  const message = `${counted(skipped, 'record')} of the knowledge base could not be read.`;
  if (skipped > 0 && (await vscode.window.showWarningMessage(message, 'Show Problems'))) {
    await vscode.commands.executeCommand('workbench.actions.view.problems');
  }
}
