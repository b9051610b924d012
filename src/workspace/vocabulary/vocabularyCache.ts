import type { CompiledSearchIndex } from '../../kb/searchIndex';
import type { ReportProblem } from '../../util/problems';
import { fromCache, type CacheKey } from '../../io/cache';
import { curationFiles } from './curations';
import type { CompiledVocabulary, SharedVocabulary } from './compiledVocabulary';
import type { VocabularySettings } from '../config/linkerSettings';

/** Only thousands of problems make a header longer than this, and a job reports those one by one. */
const IN_THE_EDITOR = { isShared: true, maxHeaderBytes: 200_000 };

export async function vocabularyKey({
  knowledgeBases,
  curations,
}: VocabularySettings): Promise<CacheKey> {
  const settings = { knowledgeBases, curations };
  const files = [...knowledgeBases, ...(await curationFiles(settings))].map(({ path }) => path);
  return { settings, files };
}

/** The search index has a cache file of its own, as most work needs no search. */
export function searchIndexKey(
  { id }: CompiledVocabulary,
  { knowledgeBases, curations }: VocabularySettings,
): CacheKey {
  return {
    settings: { search: { knowledgeBases, curations } },
    files: knowledgeBases.map(({ path }) => path),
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
