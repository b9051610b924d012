import * as vscode from 'vscode';
import type { TrainingExample } from '../../link/learning/model';
import type { Mention } from '../../model/mention';
import { withSuggestions } from '../../model/merge';
import { mentionsOf } from '../../annotations/movingMention';
import type { AnnotationFile } from '../../annotations/annotationFile';
import { LatestFirst } from '../../util/latestFirst';
import { LinkerThread } from '../../worker/linkerThread';
import type { Argument, LinkerSetup, MarkedWords } from '../../worker/linkerService';
import { throwIfCancelled } from '../../util/cancelling';
import type { SharedLearnt } from '../../worker/sharedLearning';
import type { Sealed } from '../../workspace/vocabulary/sharedMemory';
import { unpackSuggestions, type Suggestion } from '../../annotations/suggestions';
import type { Found, TextToLink } from '../../worker/suggestJob';
import { shiftSpan } from '../../text/edits';
import type { Problem } from '../../util/problems';
import { inSlices } from '../../util/slices';
import { extent, touches, type Span } from '../../text/span';
import type { Jobs } from './jobs';
import { inertMessage, warn } from '../ui/messages';
import type { Problems } from '../ui/problems';
import type { Project } from './project';
import { sendFromEditor } from './projectTrust';

/** So much of a text on each side of some marked words is read to link them. */
const CONTEXT_LENGTH = 5000;
/** And so much of a long text to link what has been typed, until the whole has been linked. */
const TYPING_CONTEXT_LENGTH = 500;
/** Linking a longer text would keep the next decision waiting. */
const MAX_SHORT_LENGTH = 20_000;

type Loaded = Pick<LinkerSetup, 'compiled' | 'settings'>;

interface SuggestOptions {
  signal?: AbortSignal;
  /** Those on show, which are given back where they are found again. */
  known?: readonly Suggestion[];
  fetchesEmbeddings?: boolean;
}

/** Runs a project's linker on its texts, in other threads, and lists the steps that fail in Problems. */
export class Linking {
  private loaded?: Loaded;
  /** It stays in use with a new vocabulary, until it has been learnt again. */
  private learnt: SharedLearnt = { news: new Map() };
  private readonly thread: LinkerThread;
  /** The texts on which a step of the linker has failed, and the config if a service has. */
  private readonly failedFiles = new Set<string>();
  private readonly shortTexts = new LatestFirst();
  /** Long texts are linked in turn, as each job holds a vocabulary of its own. */
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly project: Project,
    private readonly jobs: Jobs,
    private readonly problems: Problems,
  ) {
    const setup = () => this.loaded && { ...this.loaded, learnt: this.learnt };
    this.thread = new LinkerThread(jobs.files.worker, {
      setup,
      notice: warn,
      fallback: (message) => void this.showFallback(message),
      send: sendFromEditor,
      fail: (error) => project.fail(error),
    });
  }

  /** Without a vocabulary, nothing is suggested. */
  use(loaded: Loaded | undefined): void {
    this.loaded = loaded;
    this.thread.load();
    [...this.failedFiles].forEach((path) => this.showFailures(path, []));
  }

  /** Takes the place of all that was learnt before. */
  teach(learnt: SharedLearnt): void {
    this.learnt = learnt;
    this.thread.tell('teach', learnt);
  }

  /** Takes the place of what one text has taught. */
  remember(key: string, trainingExamples: Sealed<TrainingExample[]>): void {
    this.learnt.news.set(key, trainingExamples);
    this.thread.tell('remember', { key, trainingExamples });
  }

  get usesEmbeddings(): boolean {
    return this.loaded?.settings.linking?.embeddings !== undefined;
  }

  /** The machine's mentions in a text as it is at the call. A long text always gets its embeddings. */
  async suggest(
    file: AnnotationFile,
    { signal, known, fetchesEmbeddings = false }: SuggestOptions,
  ): Promise<readonly Suggestion[]> {
    const request = this.requestFor(file, file.currentText);
    const found = isLong(file)
      ? await this.suggestInJob(request, file.atRest, signal)
      : await this.suggestInThread({ ...request, fetchesEmbeddings }, signal);
    this.showFailures(request.path, found?.failures ?? []);
    return found ? inSlices(unpackSuggestions(found.suggestions, known)) : [];
  }

  /** What the thread has been sent can be neither taken back nor overtaken, so requests wait here. */
  private suggestInThread(request: Argument<'suggest'>, signal?: AbortSignal) {
    const ask = async () => {
      throwIfCancelled(signal);
      return this.loaded && this.thread.ask('suggest', request);
    };
    // While the thread waits for an endpoint, it is free for others.
    return request.fetchesEmbeddings ? ask() : this.shortTexts.run(ask);
  }

  /** It lets the sidecar be read first, which on a small machine the job would hold up. */
  private suggestInJob(
    text: TextToLink,
    read: Promise<unknown>,
    signal?: AbortSignal,
  ): Promise<Found | undefined> {
    const found = Promise.all([this.queue, read]).then(() => {
      const request = this.loaded && {
        ...text,
        settings: this.loaded.settings,
        learnt: this.learnt,
      };
      const options = { title: 'Finding terms', report: () => undefined, signal, isQuiet: true };
      return request && this.jobs.run('suggest', request, options);
    });
    this.queue = found.catch(() => undefined);
    return found;
  }

  /** The machine's mentions that touch a span, going by what stands near it alone. */
  async suggestAt(file: AnnotationFile, span: Span): Promise<Suggestion[]> {
    if (!this.loaded) {
      return [];
    }
    const start = Math.max(0, span.start - TYPING_CONTEXT_LENGTH);
    const request = this.requestFor(file, file.slice(start, span.end + TYPING_CONTEXT_LENGTH));
    const found = await this.thread.ask('suggest', { ...request, fetchesEmbeddings: false });
    const suggestions = await inSlices(unpackSuggestions(found.suggestions));
    suggestions.forEach((suggestion) => suggestion.shift(start));
    return suggestions.filter((suggestion) => touches(suggestion, span));
  }

  private requestFor({ textPath }: AnnotationFile, text: string): TextToLink {
    return { path: textPath, text, overrides: this.project.pending.all };
  }

  /** The machine's mentions in a text. None if the text changes meanwhile. */
  async suggestAll(file: AnnotationFile): Promise<Mention[]> {
    const text = file.currentText;
    const suggestions = await this.suggest(file, {});
    return file.currentText === text ? mentionsOf(suggestions) : [];
  }

  /** What the linker makes of words that a person has marked. The mention has these very spans. */
  async readMarked(file: AnnotationFile, spans: Span[]): Promise<Required<MarkedWords>> {
    const whole = extent(spans);
    const start = Math.max(0, whole.start - CONTEXT_LENGTH);
    const request = {
      text: file.slice(start, whole.end + CONTEXT_LENGTH),
      spans: spans.map((span) => shiftSpan(span, -start)),
    };
    const read = this.loaded && (await this.thread.ask('readMarked', request));
    return {
      mention: { status: 'TO_DISAMBIGUATE', meanings: [], ...read?.mention, spans },
      areKnown: read?.areKnown ?? false,
    };
  }

  /** The stored mentions of a text, and the suggestions that those leave room for. */
  async mentionsOf(file: AnnotationFile): Promise<Mention[]> {
    const suggestions = await this.suggestAll(file);
    return withSuggestions(file.mentions(), suggestions, this.project.matching);
  }

  /** It stays in Problems for as long as it holds. */
  private async showFallback(message: string): Promise<void> {
    this.showFailures(this.project.configPath, [message]);
    if (await vscode.window.showWarningMessage(inertMessage(message), 'Try Again')) {
      await this.project.reload();
    }
  }

  private showFailures(file: string, failures: string[]): void {
    if (this.failedFiles.delete(file) || failures.length > 0) {
      const problems = failures.map((message): Problem => ({ severity: 'error', file, message }));
      this.problems.set(`linking ${file}`, problems);
    }
    if (failures.length > 0) {
      this.failedFiles.add(file);
    }
  }
}

/** Work on all of a long text is left to jobs and to pauses between keys. */
export function isLong({ currentText }: AnnotationFile): boolean {
  return currentText.length > MAX_SHORT_LENGTH;
}
