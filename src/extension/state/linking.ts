import * as vscode from 'vscode';
import type { AskLinker } from '../../annotations/offers';
import { markedAt, passageAround, type MarkedWords } from '../../annotations/passage';
import { ownChoices } from '../../link/choices';
import type { PendingOverride } from '../../link/previewOverrides';
import type { Mention } from '../../model/mention';
import type { Span } from '../../text/span';
import type { Problem } from '../../util/problems';
import type { LinkerSetup } from '../../worker/linkerService';
import { LinkerThreads } from '../../worker/linkerThreads';
import type { Suggester, SuggestRequest } from '../../workspace/tasks/suggester';
import { inertMessage, warn } from '../ui/messages';
import type { Problems } from '../ui/problems';
import type { Jobs } from './jobs';
import { sendFromEditor } from './projectTrust';
import { Suggesters } from './suggesters';

interface LinkedProject {
  readonly folder: vscode.WorkspaceFolder;
  readonly configPath: string;
  readonly pending: { readonly all: readonly PendingOverride[] };
  readonly matching: { nested?: boolean };
  fail(error: Error): void;
  reload(): Promise<void>;
}

/** Runs a project's linker in other threads, and lists its failures in the Problems view. */
export class Linking implements Suggester {
  private readonly learnt = new vscode.EventEmitter<void>();
  /** Texts may get other suggestions: after a decision, a training, or the arrival of embeddings. */
  readonly onDidLearn = this.learnt.event;
  readonly threads: LinkerThreads;
  readonly suggesters: Suggesters;
  /** The files whose failures may be in Problems: linked texts, and the config for a service. */
  private readonly listedFiles = new Set<string>();

  constructor(
    private readonly project: LinkedProject,
    jobs: Jobs,
    private readonly problems: Problems,
  ) {
    this.threads = new LinkerThreads(jobs.files.worker, {
      onLearn: () => this.learnt.fire(),
      onRestart: warn,
      onFallback: (message) => void this.showFallback(message),
      onFailure: (error) => project.fail(error),
      send: sendFromEditor,
    });
    this.suggesters = new Suggesters({
      folder: project.folder.uri.fsPath,
      workerFile: jobs.files.worker,
      linker: this.threads,
      problems,
    });
  }

  /** Without a vocabulary, nothing is suggested. */
  use(setup: LinkerSetup | undefined): void {
    this.threads.load(setup);
    this.suggesters.use(setup?.settings ?? {});
    this.listedFiles.forEach((file) => this.showFailures(file, []));
  }

  get nested(): boolean | undefined {
    return this.project.matching.nested;
  }

  async suggest(request: SuggestRequest, signal?: AbortSignal): Promise<Mention[] | undefined> {
    if (!this.threads.isLoaded) {
      return undefined;
    }
    const overrides = this.project.pending.all;
    const result = await this.threads.suggest({ ...request, overrides }, signal);
    if (!request.near) {
      this.showFailures(request.path, result.failures);
      this.suggesters.ask(request.path, request.text, result);
    }
    return result.mentions;
  }

  /** Links words that a person has marked. The mention has exactly these spans. */
  async readMarked(text: string, spans: Span[]): Promise<Required<MarkedWords>> {
    const { passage, spans: inPassage } = passageAround(text, spans);
    const read = this.threads.isLoaded
      ? await this.threads.readMarked(passage, inPassage)
      : undefined;
    return markedAt(spans, read);
  }

  readonly askForOffers: AskLinker = (request, longer) =>
    this.threads.isLoaded
      ? this.threads.offers(request, longer)
      : { choices: ownChoices(request.mention), readings: [] };

  /** The spans that touch `near` and may be mentions, although they are not suggested. */
  async likelyMentions(request: Required<SuggestRequest>): Promise<Span[]> {
    const overrides = this.project.pending.all;
    return this.threads.isLoaded ? this.threads.likelyMentions({ ...request, overrides }) : [];
  }

  /** The message stays in Problems until the vocabulary is loaded again. */
  private async showFallback(message: string): Promise<void> {
    this.showFailures(this.project.configPath, [message]);
    if (await vscode.window.showWarningMessage(inertMessage(message), 'Try Again')) {
      await this.project.reload();
    }
  }

  private showFailures(file: string, failures: string[]): void {
    const problems = failures.map((message): Problem => ({ severity: 'error', file, message }));
    this.problems.set(`linking ${file}`, problems);
    this.listedFiles.add(file);
  }
}
