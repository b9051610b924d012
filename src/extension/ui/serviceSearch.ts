import type * as vscode from 'vscode';
import type { Concept } from '../../kb/concept';
import type { ConceptLookup } from '../../kb/idRules';
import type { SavedConcept } from '../../kb/readers/savedConcepts';
import { Debouncer } from '../../util/scheduler';
import { collapseSpace } from '../../util/strings';
import type { ServiceSource } from '../../workspace/config/linkerSettings';

/** A request waits for a gap in the typing. */
const TYPING_MS = 250;
/** Anything longer is a passage that was selected or pasted, and is not sent. */
const MAX_LENGTH = 200;

/** A concept that the user can choose. */
export interface Choosable {
  concept: Concept;
  /** The line to save if it is chosen. Absent if the project has the concept. */
  unsaved?: SavedConcept;
}

export interface ServiceHit extends Choosable {
  /** The name of its first type. */
  kind?: string;
  page?: string;
}

/** How far the search of one service has come. */
export interface ServiceResult {
  host: string;
  hits: ServiceHit[];
  state: 'searching' | 'done' | 'unconsented' | 'failed';
}

export interface SearchableServices {
  readonly sources: readonly ServiceSource[];
  readonly onDidChangeConsent: vscode.Event<void>;
  /** Calls `show` each time the result changes, but never once the signal is aborted. */
  search(
    source: ServiceSource,
    query: { words: string; knowledgeBase: ConceptLookup },
    signal: AbortSignal,
    show: (result: ServiceResult) => void,
  ): Promise<void>;
}

/** Follows the words of one open list with searches of the project's services. */
export class ServiceSearch {
  /** For each service, what it has found for the present words. */
  results: ServiceResult[] = [];
  private words?: string;
  private running = new AbortController();
  private readonly typing = new Debouncer(TYPING_MS, () => this.start());
  private readonly listener?: vscode.Disposable;

  constructor(
    private readonly services: SearchableServices | undefined,
    private readonly knowledgeBase: ConceptLookup,
    private readonly onResult: () => void,
  ) {
    this.listener = services?.onDidChangeConsent(() => this.searchAgain());
  }

  /** Cancels the search for other words. The first words are searched at once. */
  follow(text: string): void {
    const words = collapseSpace(text);
    if (words === this.words) {
      return;
    }
    const isFirst = this.words === undefined;
    this.cancel();
    this.words = words;
    const sources = words === '' || words.length > MAX_LENGTH ? [] : (this.services?.sources ?? []);
    this.results = sources.map(({ service }) => {
      return { host: new URL(service.url).host, hits: [], state: 'searching' };
    });
    if (sources.length > 0) {
      this.typing.requestIn(isFirst ? 0 : TYPING_MS);
    }
  }

  private start(): void {
    const { services, knowledgeBase, words = '', results } = this;
    const { signal } = (this.running = new AbortController());
    services?.sources.forEach((source, index) => {
      void services.search(source, { words, knowledgeBase }, signal, (result) => {
        results[index] = result;
        this.onResult();
      });
    });
  }

  /** The user may answer the question of consent while the list is open, or just before. */
  private searchAgain(): void {
    if (this.results.some(({ state }) => state !== 'done')) {
      this.cancel();
      this.start();
    }
  }

  dispose(): void {
    this.listener?.dispose();
    this.cancel();
  }

  private cancel(): void {
    this.typing.cancel();
    this.running.abort();
  }
}
