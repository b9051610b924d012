import { join } from 'node:path';
import * as vscode from 'vscode';
import type { Override } from '../kb/curation/curation';
import { previewOverrides } from '../link/previewOverrides';
import { markupOfFile } from '../model/document';
import type { Mention } from '../model/mention';
import { withSuggestions } from '../model/merge';
import type { AnnotationFile } from '../project/annotationFile';
import { CONFIG_FILE, readConfig, type Config } from '../project/config';
import { CURATIONS_FILE, editCurations } from '../project/curations';
import { statIfExists } from '../project/files';
import { openVocabulary, type Vocabulary } from '../project/vocabulary';
import { textPaths } from '../project/workspaceTexts';
import { InputError, type Problem } from '../text/problems';
import { counted } from '../text/strings';
import type { Jobs } from './jobs';
import { showFailure } from './messages';
import type { Problems } from './problems';
import { watchPaths } from './watch';

/** An editor saves a file in steps, and a checkout changes many files at once. */
const RELOAD_DELAY_MS = 200;

/** One workspace folder: its referent.json and its vocabulary, loaded again when they change. */
export class Project implements vscode.Disposable {
  state: 'absent' | 'loading' | 'ready' | 'failed' = 'absent';
  config?: Config;
  vocabulary?: Vocabulary;
  /** Settles when the latest load has ended, well or not. */
  loaded: Promise<void> = Promise.resolve();

  /** Overrides that are written, but that the vocabulary does not have until it is compiled again. */
  private pending: Override[] = [];
  private watchers?: vscode.Disposable;
  private loading = new AbortController();
  private timer?: NodeJS.Timeout;

  constructor(
    readonly folder: vscode.WorkspaceFolder,
    private readonly jobs: Jobs,
    private readonly problems: Problems,
    private readonly onChange: () => void,
  ) {
    this.watch([]);
    void this.reload();
  }

  get configPath(): string {
    return join(this.folder.uri.fsPath, CONFIG_FILE);
  }

  get curationsPath(): string {
    return join(this.folder.uri.fsPath, CURATIONS_FILE);
  }

  /** The machine's mentions in one of the project's texts. */
  suggest(file: AnnotationFile, { quick = false } = {}): Mention[] | undefined {
    if (!this.vocabulary) {
      return undefined;
    }
    const { linker, knowledgeBase } = this.vocabulary;
    const suggestions = linker.suggest(documentOf(file), { quick });
    return previewOverrides(suggestions, file.currentText, this.pending, knowledgeBase);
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

  /** The stored mentions of a text, and the suggestions that those leave room for. */
  mentionsOf(file: AnnotationFile, suggestions = this.suggest(file) ?? []): Mention[] {
    return withSuggestions(file.mentions(), suggestions, this.config?.vocabulary.matching ?? {});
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
      this.vocabulary = undefined;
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
      this.vocabulary = undefined;
      return;
    }
    this.state = 'loading';
    this.watch(config.files);
    this.onChange();
    const included = this.pending;
    const title = 'Loading the knowledge base';
    const compiled = await this.jobs.run('compile', config.vocabulary, { title, report, signal });
    this.vocabulary = openVocabulary(compiled, config.vocabulary);
    this.pending = this.pending.filter((override) => !included.includes(override));
    this.state = 'ready';
    void warnOfSkips(this.vocabulary);
  }

  /** A file that cannot be opened has no line of its own, so the config's line stands in. */
  private withConfigLine(error: unknown): unknown {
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
    this.watchers?.dispose();
  }
}

export function documentOf({ currentText, textPath }: AnnotationFile) {
  return { text: currentText, sections: [], markup: markupOfFile(textPath) };
}

async function warnOfSkips({ knowledgeBase }: Vocabulary): Promise<void> {
  const skipped = knowledgeBase.summary.sources.reduce((sum, source) => sum + source.skipped, 0);
  const message = `${counted(skipped, 'record')} of the knowledge base could not be read.`;
  if (skipped > 0 && (await vscode.window.showWarningMessage(message, 'Show Problems'))) {
    await vscode.commands.executeCommand('workbench.actions.view.problems');
  }
}
