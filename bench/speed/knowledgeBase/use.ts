// Run as a process of its own: opens a knowledge base, links texts, searches, and prints the times.
import { readFileSync } from 'node:fs';
import { searchConcepts } from '../../../src/kb/search';
import { loadSearchableVocabulary } from '../../../src/workspace/vocabulary/vocabulary';
import type { VocabularySettings } from '../../../src/workspace/config/linkerSettings';
import type { Query } from './generate';

/** As many as the editor lists. */
const MAX_HITS = 50;

export interface Plan {
  settings: VocabularySettings;
  labels: number;
  texts: string[];
  queries: Query[];
}

export interface Use {
  labels: number;
  /** From the start of the process until one text is linked and one search is done. */
  readyMs: number;
  /** The longest that one text took to be linked. */
  slowestTextMs: number;
  mentions: number;
  searches: { ms: number; isFound: boolean; isFull: boolean; hits: number }[];
  residentBytes: number;
}

function timed<Result>(work: () => Result): { result: Result; ms: number } {
  const start = performance.now();
  return { result: work(), ms: performance.now() - start };
}

async function use({ settings, texts, queries }: Plan): Promise<Use> {
  const context = { report: () => undefined, progress: () => undefined };
  const vocabulary = await loadSearchableVocabulary(settings, context);
  const link = (text: string) =>
    timed(() => vocabulary.linker.suggest({ text, sections: [] }).length);
  const search = ({ text, id }: Query) => {
    const { result, ms } = timed(() => searchConcepts(vocabulary, text, MAX_HITS));
    const isFound = result.some(({ concept }) => concept.id === id);
    return { ms, hits: result.length, isFound, isFull: result.length === MAX_HITS };
  };

  const linked = [link(texts[0])];
  const searches = [search(queries[0])];
  const readyMs = performance.now();
  linked.push(...texts.slice(1).map(link));
  searches.push(...queries.slice(1).map(search));
  globalThis.gc?.();
  const residentBytes = process.memoryUsage.rss();
  return {
    labels: vocabulary.knowledgeBase.summary.labels,
    readyMs,
    slowestTextMs: Math.max(...linked.map(({ ms }) => ms)),
    mentions: linked.reduce((sum, { result }) => sum + result, 0),
    searches,
    residentBytes,
  };
}

const plan = JSON.parse(readFileSync(process.argv[2], 'utf8')) as Plan;
void use(plan).then((result) => console.log(JSON.stringify(result)));
