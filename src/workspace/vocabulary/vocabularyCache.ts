import { resolve } from 'node:path';
import type { Serialized } from '../../io/serialized';
import type { CompiledKnowledgeBase } from '../../kb/knowledgeBase';
import { filesOfSources } from '../../kb/releases';
import type { CompiledSearchIndex } from '../../kb/searchIndex';
import type { SourceSettings } from '../../kb/settings';
import type { StemIndex } from '../../link/approximate/stemIndex';
import type { Statistics } from '../../link/statistics';
import type { Automaton } from '../../match/automaton';
import type { ReportProblem } from '../../util/problems';
import { fromCache, type CacheKey } from '../../io/cache';
import { curationFiles } from './curations';
import type { VocabularySettings } from '../config/linkerSettings';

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

/** Only thousands of problems make a header longer than this, and a job reports those one by one. */
const IN_THE_EDITOR = { isShared: true, maxHeaderBytes: 200_000 };

export async function vocabularyKey({
  knowledgeBases,
  curations,
  language,
}: VocabularySettings): Promise<CacheKey> {
  const settings = { knowledgeBases: knowledgeBases.map(withoutBranches), curations, language };
  const sources = await filesOfSources(knowledgeBases);
  const curated = (await curationFiles(settings)).map(({ path }) => path);
  return { settings, files: [...sources, ...curated] };
}

/** Branches apply to a compiled vocabulary, so changing them needs no compiling. */
function withoutBranches(source: SourceSettings): SourceSettings {
  return { ...source, only: undefined, except: undefined };
}

/** The search index has a cache file of its own, as most work needs no search. */
export function searchIndexKey(
  { id }: CompiledVocabulary,
  { knowledgeBases, curations, language }: VocabularySettings,
): CacheKey {
  return {
    settings: {
      search: { knowledgeBases: knowledgeBases.map(withoutBranches), curations, language },
      places: knowledgeBases.map(({ path }) => resolve(path)),
    },
    files: [],
    version: id,
  };
}

/** Returns what `compileForEditor` would, without a job, if the cache has all of it. */
export async function reopenForEditor(
  settings: VocabularySettings,
  report: ReportProblem,
): Promise<SharedVocabulary | undefined> {
  const stored = await fromCache<CompiledVocabulary>(await vocabularyKey(settings), IN_THE_EDITOR);
  if (!stored) {
    return undefined;
  }
  const key = searchIndexKey(stored.result, settings);
  const search = await fromCache<CompiledSearchIndex>(key, IN_THE_EDITOR);
  if (!search) {
    return undefined;
  }
  stored.problems.forEach((problem) => report(problem));
  return { ...stored.result, searchIndex: search.result };
}
