import type { ConceptLookup } from '../../kb/idRules';
import { Debouncer } from '../../util/scheduler';
import { collapseSpace } from '../../util/strings';
import type { ProjectServices, ServiceResult } from '../state/projectServices';

/** A request waits for a gap in the typing. */
const TYPING_MS = 250;
/** Anything longer is a passage that was selected or pasted, and is not sent. */
const MAX_LENGTH = 200;

/** Follows the words of one open list with searches of the project's services. */
export class ServiceSearch {
  /** For each service, what it has found for the present words. */
  results: ServiceResult[] = [];
  private words?: string;
  private running = new AbortController();
  private readonly typing = new Debouncer(TYPING_MS, () => this.start());

  constructor(
    private readonly services: ProjectServices | undefined,
    private readonly knowledgeBase: ConceptLookup,
    private readonly onResult: () => void,
  ) {}

  /** Cancels the search for other words. The first words are searched at once. */
  follow(text: string): void {
    const words = collapseSpace(text);
    if (words === this.words) {
      return;
    }
    const isFirst = this.words === undefined;
    this.dispose();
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

  dispose(): void {
    this.typing.cancel();
    this.running.abort();
  }
}
