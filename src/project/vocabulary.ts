import { basename } from 'node:path';
import { compileKnowledgeBase } from '../kb/compile';
import { sourcesOfNewConcepts } from '../kb/curation/newConcepts';
import { KnowledgeBase, type CompiledKnowledgeBase } from '../kb/knowledgeBase';
import { buildSearchIndex, type SearchIndex } from '../kb/searchIndex';
import type { SourceSettings } from '../kb/settings';
import { readSource, type Source } from '../kb/source';
import { Linker } from '../link/linker';
import { indexLabelStems } from '../link/lookalikes/labels';
import { PhraseSearch } from '../link/lookalikes/phraseSearch';
import type { StemIndex } from '../link/lookalikes/stemIndex';
import type { LinkingSettings } from '../link/settings';
import { checkRules } from '../link/strategies/rules/conceptRules';
import { buildAutomaton, type Automaton } from '../match/automaton';
import { Matcher, type MatchSettings } from '../match/matcher';
import { cached } from './cache';
import { curationFiles, loadCurations } from './curations';
import type { JobContext } from './jobContext';

export interface VocabularySettings {
  knowledgeBases: SourceSettings[];
  /** Files of a person's overrides, for all knowledge bases. */
  curations?: string[];
  matching?: MatchSettings;
  linking?: LinkingSettings;
}

/** Plain data, so that it can leave a worker. */
export interface CompiledVocabulary {
  knowledgeBase: CompiledKnowledgeBase;
  automaton: Automaton;
  labelStems: StemIndex;
  searchIndex: SearchIndex;
}

/** The knowledge bases of a project, ready for use. */
export interface Vocabulary {
  knowledgeBase: KnowledgeBase;
  linker: Linker;
  searchIndex: SearchIndex;
}

/** From the cache, unless a source, a setting or a curation has changed. */
export async function compileVocabulary(
  { knowledgeBases, curations }: VocabularySettings,
  context: JobContext,
): Promise<CompiledVocabulary> {
  const settings = { knowledgeBases, curations };
  const files = [...knowledgeBases, ...(await curationFiles(settings))].map(({ path }) => path);
  return cached({ settings, files }, context.report, (report) =>
    compileAfresh(settings, { report, progress: (...step) => context.progress(...step) }),
  );
}

async function compileAfresh(
  settings: VocabularySettings,
  context: JobContext,
): Promise<CompiledVocabulary> {
  const sources: Source[] = [];
  for (const source of settings.knowledgeBases) {
    const message = `Reading ${basename(source.path)}`;
    const onProgress = (share: number) => context.progress(message, share);
    sources.push(await readSource(source, { report: context.report, onProgress }));
  }
  const curations = await loadCurations(settings, context.report);
  context.progress('Indexing labels');
  const knowledgeBase = compileKnowledgeBase(
    [...sources, ...sourcesOfNewConcepts(curations)],
    curations,
    context.report,
  );
  for (const message of checkRules(new KnowledgeBase(knowledgeBase))) {
    context.report({ severity: 'error', file: settings.knowledgeBases[0].path, message });
  }
  return {
    knowledgeBase,
    automaton: buildAutomaton(knowledgeBase.labels.keys),
    labelStems: indexLabelStems(knowledgeBase),
    searchIndex: buildSearchIndex(knowledgeBase),
  };
}

export function openVocabulary(
  compiled: CompiledVocabulary,
  { matching = {}, linking = {} }: VocabularySettings,
): Vocabulary {
  const knowledgeBase = new KnowledgeBase(compiled.knowledgeBase);
  const matcher = new Matcher(knowledgeBase, compiled.automaton, matching);
  return {
    knowledgeBase,
    linker: new Linker({
      knowledgeBase,
      matcher,
      searchIndex: compiled.searchIndex,
      labelSearch: new PhraseSearch(compiled.labelStems),
      settings: linking,
      nested: matching.nested ?? false,
    }),
    searchIndex: compiled.searchIndex,
  };
}

export async function loadVocabulary(
  settings: VocabularySettings,
  context: JobContext,
): Promise<Vocabulary> {
  return openVocabulary(await compileVocabulary(settings, context), settings);
}
