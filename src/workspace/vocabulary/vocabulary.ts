import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import { compileKnowledgeBase } from '../../kb/compile';
import type { ConceptTable } from '../../kb/conceptTable';
import { sourcesOfNewConcepts } from '../../kb/curation/newConcepts';
import { groupExactMatches } from '../../kb/exactMatches';
import { KnowledgeBase } from '../../kb/knowledgeBase';
import { joinReleases } from '../../kb/releases';
import { buildSearchIndex, SearchIndex, type CompiledSearchIndex } from '../../kb/searchIndex';
import type { SourceSettings } from '../../kb/settings';
import { readSourceTable, type Source } from '../../kb/source';
import { TextReader } from '../../kb/stored';
import { WordLists } from '../../kb/wordLists';
import { Linker } from '../../link/linker';
import { indexLabelStems } from '../../link/approximate/labels';
import { PhraseSearch } from '../../link/approximate/phraseSearch';
import { computeStatistics } from '../../link/statistics';
import { faultOfRule } from '../../link/strategies/rules/conceptRules';
import { buildAutomaton } from '../../match/automaton';
import { Matcher } from '../../match/matcher';
import { cached } from '../../io/cache';
import { deserializeValue, serializeValue } from '../../io/serialized';
import { baseLanguage, LANGUAGE_HINT, LANGUAGE_TAG, STEMMED_LANGUAGES } from '../../text/languages';
import type { VocabularySettings } from '../config/linkerSettings';
import { loadCurations } from './curations';
import { QUIET, type JobContext } from '../../util/jobContext';
import {
  searchIndexKey,
  vocabularyKey,
  type CompiledVocabulary,
  type SharedVocabulary,
} from './vocabularyCache';

/** The knowledge bases of a project, ready to be searched. */
export interface Vocabulary {
  knowledgeBase: KnowledgeBase;
  searchIndex: SearchIndex;
}

/** The knowledge bases of a project, ready to link texts. */
export interface LinkingVocabulary {
  knowledgeBase: KnowledgeBase;
  linker: Linker;
}

/** Compiles the knowledge bases, or reads them from the cache unless a source, a setting or a curation has changed. */
export async function compileVocabulary(
  settings: VocabularySettings,
  context: JobContext,
): Promise<CompiledVocabulary> {
  return cached(await vocabularyKey(settings), context.report, (report) =>
    compileAfresh(settings, { ...context, report }),
  );
}

function compileSearchIndex(
  compiled: CompiledVocabulary,
  settings: VocabularySettings,
  { progress }: JobContext,
): Promise<CompiledSearchIndex> {
  return cached(searchIndexKey(compiled, settings), QUIET.report, () => {
    progress('Indexing for search');
    return Promise.resolve(buildSearchIndex(compiled.knowledgeBase));
  });
}

async function compileAfresh(
  settings: VocabularySettings,
  context: JobContext,
): Promise<CompiledVocabulary> {
  checkLanguage(settings, context);
  // A function of its own, so that the sources can be garbage-collected before more indexes are built.
  const knowledgeBase = await readAndCompile(settings, context);
  context.progress('Indexing words');
  const keyWords = new WordLists(new TextReader(knowledgeBase.labels.keys));
  const automaton = buildAutomaton(keyWords);
  context.progress('Indexing stems');
  const labelStems = indexLabelStems(knowledgeBase, keyWords, baseLanguage(settings.language));
  keyWords.discard();
  return {
    id: randomUUID(),
    knowledgeBase,
    automaton,
    labelStems,
    statistics: serializeValue(computeStatistics(new KnowledgeBase(knowledgeBase))),
  };
}

async function readAndCompile(settings: VocabularySettings, context: JobContext) {
  const { report, progress } = context;
  const sources: Source<ConceptTable>[] = [];
  for (const source of await joinReleases(withLanguage(settings))) {
    const message = `Reading ${basename(source.path)}`;
    const onProgress = (share: number) => context.progress(message, share);
    const labelsBefore = sources.reduce((sum, { summary }) => sum + summary.labels, 0);
    sources.push(await readSourceTable(source, { report, onProgress, progress, labelsBefore }));
  }
  const curations = await loadCurations(settings, report);
  context.progress('Indexing labels');
  const ruleFiles = filesOfRules(sources);
  const compiled = compileKnowledgeBase(
    [...sources, ...sourcesOfNewConcepts(curations)],
    curations,
    context,
  );
  const knowledgeBase = new KnowledgeBase(compiled);
  for (const [id, file] of ruleFiles) {
    const message = faultOfRule(knowledgeBase, id);
    if (message !== undefined) {
      report({ severity: 'error', file, message });
    }
  }
  const pairs = sources.flatMap(({ exactMatches = [] }) => exactMatches);
  return { ...compiled, exactMatches: groupExactMatches(pairs, knowledgeBase) };
}

function checkLanguage({ language, knowledgeBases }: VocabularySettings, { report }: JobContext) {
  const file = knowledgeBases.at(0)?.path;
  if (language !== undefined && !LANGUAGE_TAG.test(language)) {
    throw new Error(`The language must be ${LANGUAGE_HINT}, not "${language}".`);
  }
  if (file !== undefined && !STEMMED_LANGUAGES.includes(baseLanguage(language))) {
    const known = STEMMED_LANGUAGES.join(', ');
    const message = `inflected forms of its labels are not found in the language "${language}", only in ${known}`;
    report({ severity: 'warning', file, message });
  }
}

function withLanguage({ knowledgeBases, language }: VocabularySettings): SourceSettings[] {
  return language === undefined
    ? knowledgeBases
    : knowledgeBases.map((source) => ({ ...source, textLanguage: baseLanguage(language) }));
}

/** By the id of each concept that has a rule, the file whose rule counts: the first to give one. */
function filesOfRules(sources: readonly Source<ConceptTable>[]): Map<string, string> {
  const files = new Map<string, string>();
  for (const { concepts, settings } of sources) {
    for (const id of concepts.withRule) {
      if (!files.has(id)) {
        files.set(id, settings.path);
      }
    }
  }
  return files;
}

export function openLinker(
  compiled: CompiledVocabulary,
  { knowledgeBases, matching = {}, linking = {} }: VocabularySettings,
): Linker {
  const knowledgeBase = new KnowledgeBase(compiled.knowledgeBase, knowledgeBases);
  return new Linker({
    knowledgeBase,
    matcher: new Matcher(knowledgeBase, compiled.automaton, matching),
    labelSearch: new PhraseSearch(compiled.labelStems),
    statistics: deserializeValue(compiled.statistics),
    settings: linking,
    nested: matching.nested ?? false,
  });
}

export async function loadVocabulary(
  settings: VocabularySettings,
  context: JobContext,
): Promise<LinkingVocabulary> {
  const linker = openLinker(await compileVocabulary(settings, context), settings);
  return { knowledgeBase: linker.resources.knowledgeBase, linker };
}

export async function loadSearchableVocabulary(
  settings: VocabularySettings,
  context: JobContext,
): Promise<Vocabulary & LinkingVocabulary> {
  const compiled = await compileVocabulary(settings, context);
  const searchIndex = new SearchIndex(await compileSearchIndex(compiled, settings, context));
  const linker = openLinker(compiled, settings);
  return { knowledgeBase: linker.resources.knowledgeBase, linker, searchIndex };
}

/** The job that compiles the editor's vocabulary. */
export async function compileForEditor(
  settings: VocabularySettings,
  context: JobContext,
): Promise<SharedVocabulary> {
  const compiled = await compileVocabulary(settings, context);
  const searchIndex = await compileSearchIndex(compiled, settings, context);
  return { ...compiled, searchIndex };
}
