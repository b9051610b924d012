import type { Serialized } from '../../io/serializedHeader';
import type { CompiledKnowledgeBase } from '../../kb/knowledgeBase';
import type { CompiledSearchIndex } from '../../kb/searchIndex';
import type { StemIndex } from '../../link/approximate/stemIndex';
import type { Statistics } from '../../link/statistics';
import type { Automaton } from '../../match/automaton';

/** Plain data, so that it can be cached and sent to other threads. */
export interface CompiledVocabulary {
  /** Identifies this compilation, for the caches that depend on it. */
  id: string;
  knowledgeBase: CompiledKnowledgeBase;
  automaton: Automaton;
  labelStems: StemIndex;
  /** As bytes, because the editor's thread only passes them on. */
  statistics: Serialized<Statistics>;
}

/** Consists mostly of typed arrays, which the editor's threads share without a copy. */
export interface SharedVocabulary extends CompiledVocabulary {
  searchIndex: CompiledSearchIndex;
}
