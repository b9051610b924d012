import type { OfferAnswer } from '../annotations/offers';
import type { MarkedWords, Passage } from '../annotations/passage';
import type { Serialized } from '../io/serialized';
import type { ChoicesRequest } from '../link/choices';
import type { Span } from '../text/span';
import { Cancelled, throwIfCancelled } from '../util/cancelling';
import { LatestFirst } from '../util/latestFirst';
import { differenceOf, type ExampleCounts } from '../workspace/learning/exampleCounts';
import type { TrainedState } from '../workspace/learning/learning';
import type { Send } from '../workspace/trust/service';
import { startThread } from './connection';
import type {
  Learnt,
  LinkerEvents,
  LinkerService,
  LinkerSetup,
  LinkResult,
  TextToLink,
} from './linkerService';
import type { TextProposals } from './openProposals';
import { WorkerDied, type Remote } from './rpc';
import { countAsWork, Supervisor } from './supervisor';

export interface LinkerListener {
  /** The linker has learnt something, so a text may get other suggestions than before. */
  onLearn(): void;
  /** Gets a sentence for the user when a thread is started again. */
  onRestart(message: string): void;
  /** Gets a sentence for the user when the linker goes on without a service that has failed. */
  onFallback(message: string): void;
  /** A thread could not load the vocabulary or what was learnt, and cannot be used. */
  onFailure(error: Error): void;
  send: Send;
}

/**
 * The editor's linker: two threads with the same state. One links short passages and the other links
 * whole texts, so that long work never delays a key. Each answer uses all changes made before the call.
 */
export class LinkerThreads {
  private setup?: LinkerSetup;
  /** Stays in use with a new vocabulary until the next training. */
  private readonly learnt: Learnt = { changedTexts: new Map() };
  /** By path, what the suggesters have said about the open texts. */
  private readonly proposals = new Map<string, Serialized<TextProposals[]>>();
  private readonly passages = this.supervise();
  private readonly wholeTexts = this.supervise();
  /** A request cannot be taken back from a thread, so requests wait in these. */
  private readonly waitingPassages = new LatestFirst();
  private readonly waitingTexts = new LatestFirst();

  constructor(
    private readonly workerFile: string,
    private readonly listener: LinkerListener,
  ) {}

  get isLoaded(): boolean {
    return this.setup !== undefined;
  }

  /** Without a setup the threads end, and requests reject with `Cancelled`. */
  load(setup: LinkerSetup | undefined): void {
    this.setup = setup;
    if (setup) {
      this.update((linker) => linker.load(setup, this.learnt));
    }
    for (const thread of [this.wholeTexts, this.passages]) {
      if (setup) {
        thread.ensureRunning();
      } else {
        thread.stop();
      }
    }
  }

  /** Replaces what was trained. The examples from `setExamples` stay, as they may be newer. */
  setTrained(trained: Serialized<TrainedState>): void {
    this.learnt.trained = trained;
    this.update((linker) => linker.setLearnt(this.learnt));
    this.listener.onLearn();
  }

  /** Replaces the examples of one text, and returns whether that changed anything. Only the difference is sent. */
  setExamples(key: string, counts: ExampleCounts): boolean {
    const before = this.learnt.changedTexts.get(key);
    const difference = before ? differenceOf(counts, before) : counts;
    if (before && difference.size === 0) {
      return false;
    }
    this.learnt.changedTexts.set(key, counts);
    this.update((linker) => linker.changeExamples(key, difference));
    this.listener.onLearn();
    return true;
  }

  /** Undoes all calls of `setExamples`. */
  forgetExamples(): void {
    this.learnt.changedTexts.clear();
    this.update((linker) => linker.setLearnt(this.learnt));
  }

  setProposals(path: string, proposals: Serialized<TextProposals[]> | undefined): void {
    if (proposals) {
      this.proposals.set(path, proposals);
    } else if (!this.proposals.delete(path)) {
      return;
    }
    this.update((linker) => linker.setProposals(path, proposals));
  }

  readMarked(passage: string, spans: Span[]): Promise<MarkedWords> {
    return this.passages.call((linker) => linker.readMarked(passage, spans));
  }

  offers(request: ChoicesRequest, longer: Passage[]): Promise<OfferAnswer> {
    return this.passages.call((linker) => linker.offers(request, longer));
  }

  likelyMentions(request: Required<TextToLink>): Promise<Span[]> {
    return this.passages.call((linker) => linker.likelyMentions(request));
  }

  /** A request that is cancelled before it starts is dropped. */
  suggest(request: TextToLink, signal?: AbortSignal): Promise<LinkResult> {
    const link = (thread: Supervisor<LinkerService>) => {
      throwIfCancelled(signal);
      return thread.call((linker) => linker.suggest(request));
    };
    if (request.near) {
      return this.waitingPassages.run(() => link(this.passages));
    }
    const linking = this.waitingTexts.run(async () => {
      const proposals = this.proposals.get(request.path);
      const result = await link(this.wholeTexts);
      if (result.moved && proposals === this.proposals.get(request.path)) {
        this.setProposals(request.path, result.moved);
      }
      return result;
    });
    return countAsWork(linking).finally(() => this.fetchEmbeddings());
  }

  /** No answer waits for an endpoint. Texts are linked again when the missing embeddings have come. */
  private fetchEmbeddings(): void {
    this.wholeTexts.running?.fetchEmbeddings().then(
      (wereMissing) => wereMissing && this.listener.onLearn(),
      (error: Error) => this.fail(error),
    );
  }

  private supervise(): Supervisor<LinkerService> {
    const warn = (message: string) => this.listener.onRestart(message);
    return new Supervisor('The linker', () => this.start(), warn);
  }

  private start() {
    if (!this.setup) {
      throw new Cancelled();
    }
    const functions: LinkerEvents & { send: Send } = {
      send: this.listener.send,
      onFallback: (message) => this.listener.onFallback(message),
      // Only the thread for whole texts fetches embeddings.
      onVector: (digest, vector) => void this.passages.running?.addVector.asEvent(digest, vector),
    };
    const thread = startThread<LinkerService>(this.workerFile, functions);
    thread.remote.load(this.setup, this.learnt).catch((error: Error) => this.fail(error));
    for (const [path, proposals] of this.proposals) {
      thread.remote.setProposals(path, proposals).catch((error: Error) => this.fail(error));
    }
    return thread;
  }

  /** Sends a change to the running threads. A thread that starts later loads the changed state. */
  private update(change: (linker: Remote<LinkerService>) => Promise<void>): void {
    for (const { running } of [this.passages, this.wholeTexts]) {
      if (running) {
        change(running).catch((error: Error) => this.fail(error));
      }
    }
  }

  /** A thread that has died is started again by the next request. */
  private fail(error: Error): void {
    if (!(error instanceof WorkerDied || error instanceof Cancelled)) {
      this.listener.onFailure(error);
    }
  }
}
