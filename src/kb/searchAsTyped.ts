import { keyOf } from '../text/words';
import { searchConcepts } from './search';
import type { Searchable, SearchHit } from './searchHit';

const MAX_HITS = 50;
/** In the units of the logarithm of a concept's number of children. */
const WEIGHTS = { name: 2, position: 0.5 };

/**
 * Searches for a text that may be half typed. Of the labels that start with it, names and broad
 * concepts move up: people search when the words have no concept of their own.
 */
export function searchAsTyped(vocabulary: Searchable, text: string): SearchHit[] {
  const { graph, indexOf } = vocabulary.knowledgeBase;
  const hits = searchConcepts(vocabulary, text, MAX_HITS);
  const scoreOf = ({ concept }: SearchHit, position: number) => {
    const index = indexOf(concept.id);
    const children = index === undefined ? 0 : graph.childrenOf(index).length;
    const isName = keyOf(concept.name).startsWith(keyOf(text));
    return (
      Math.log1p(children) + WEIGHTS.name * Number(isName) - WEIGHTS.position * Math.log1p(position)
    );
  };
  const started = hits
    .filter(({ kind }) => kind === 'prefix')
    .map((hit, position) => ({ hit, score: scoreOf(hit, position) }))
    .sort((a, b) => b.score - a.score);
  const first = hits.findIndex(({ kind }) => kind === 'prefix');
  return hits.toSpliced(first, started.length, ...started.map(({ hit }) => hit));
}
