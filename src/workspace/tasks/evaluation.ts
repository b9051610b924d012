import { basename } from 'node:path';
import { readFeatureTable } from '../../evaluate/clusters/tables';
import { withImplied, type ScoringChoices } from '../../evaluate/choices';
import { collectCorpus, documentsOf, type Corpus } from '../../evaluate/corpus';
import { evaluate, type ReportRequest } from '../../evaluate/evaluate';
import { goldDigest } from '../../evaluate/history/goldDigest';
import { hasDecisions } from '../../evaluate/judged';
import type { Evaluation, Notice, Report } from '../../evaluate/report';
import { SIDECAR_SUFFIX } from '../../formats/sidecar';
import { isPacked } from '../../io/archive';
import { Input } from '../../io/input';
import { deserializeValue, type Serialized } from '../../io/serialized';
import { recording, type Problem } from '../../util/problems';
import type { Side } from '../../formats/mentionTable/headings';
import type { ReadingChoices } from '../config/readingChoices';
import { schemeFor } from '../config/nearestConfig';
import { SideReader } from './sideReader';
import { shortPath } from '../../io/files';
import { addReviews } from '../corpus/goldFiles';
import type { JobContext } from '../../util/jobContext';
import type { LinkerSettings } from '../config/linkerSettings';
import { alignWithGold } from './pairing';
import { runBuiltInLinker } from './builtInLinker';
import { isBuiltInLinker, isRunSystem } from '../config/names';
import { allNotices, scoreCorpora, skippedRecords } from './scoring';
import { runSuggester } from './suggesterSystem';
import { readTrainingSet, type TrainingChoices } from './trainingSet';
import { loadVocabulary } from '../vocabulary/vocabulary';

export interface EvaluationRequest
  extends ReportRequest, ScoringChoices, ReadingChoices, TrainingChoices {
  /** A file, a folder, or `-` for stdin. So is each system, unless `isRunSystem`. */
  gold: string;
  systems: string[];
  vocabulary?: LinkerSettings;
  encoding?: string;
  /** The user's own table of features, for the trees and disparities. */
  featuresFile?: string;
  /** Leaves out the corrections that lie beside the gold. */
  originalGold?: boolean;
  /** By system: what a linker or a model has answered already, so that it is not run again. */
  outputs?: Map<string, Serialized<Output>>;
}

/** What a system that Referent runs has answered and reported. */
interface Output {
  corpus: Corpus;
  notices: Notice[];
  problems: Problem[];
}

/**
 * An evaluation lists at most this many problems. All of them are reported to the job's context.
 */
const PROBLEM_LIMIT = 200;

export async function evaluateFiles(
  request: EvaluationRequest,
  context: JobContext,
): Promise<Evaluation> {
  const { featuresFile, details = [] } = request;
  const { report, problems } = recording(context.report);
  const sides = await readSides(request, { ...context, report });
  const { original, systems, documents, vocabulary } = sides;
  const features =
    featuresFile === undefined
      ? undefined
      : await readFeatureTable(await Input.fromFile(featuresFile, { report }));

  const training = details.includes('findings')
    ? await readTrainingSet(request, original, report)
    : undefined;

  context.progress('Scoring');
  const options = {
    ...request,
    documents,
    knowledgeBase: vocabulary?.knowledgeBase,
    features,
    training,
    scheme: await schemeFor(request.gold, request.vocabulary?.configFile),
  };
  const goldPath = request.originalGold ? undefined : request.gold;
  const corpora = { gold: original, systems, goldPath };
  const { result, gold, corrections } = await scoreCorpora(corpora, options, report);
  // A review that cannot be read changes no score.
  const skipped = skippedRecords(problems);
  if (details.includes('causes')) {
    await addReviews(result, options, report);
  }
  const scoreOriginal = () =>
    evaluate(original, systems, { ...options, details: [] }).systems.map(
      ({ name, measures }) => [name, measures] as const,
    );
  return {
    ...filesReport(result, request, { ...sides, problems, skipped }),
    goldDigest: details.includes('causes') ? goldDigest(gold, corrections) : undefined,
    corrected:
      corrections.length > 0
        ? { count: corrections.length, original: Object.fromEntries(scoreOriginal()) }
        : undefined,
    ...(details.includes('texts') && textsOf(gold, systems, await isPacked(request.gold))),
  };
}

/** Adds to a report what was found in reading its files. */
export function filesReport(
  result: Report,
  request: EvaluationRequest,
  { notices, problems, skipped }: Pick<Evaluation, 'notices' | 'problems' | 'skipped'>,
): Evaluation {
  // What was skipped changes the scores, so it must not be crowded out by warnings.
  const sorted = problems.toSorted(
    (a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'),
  );
  return {
    ...result,
    notices: allNotices(result, skipped, notices),
    skipped,
    knowledgeBases: (request.vocabulary?.knowledgeBases ?? []).map(({ path }) => basename(path)),
    otherOptions: otherOptionsOf(request),
    problems: sorted.slice(0, PROBLEM_LIMIT),
    problemCount: problems.length,
  };
}

function otherOptionsOf(request: EvaluationRequest): string[] | undefined {
  const sources = request.inBranches ? (request.vocabulary?.knowledgeBases ?? []) : [];
  const branches = (['only', 'except'] as const).map((key) => {
    const ids = [...new Set(sources.flatMap((source) => source[key] ?? []))].sort();
    return ids.length > 0 && `${key} ${ids.join(' ')}`;
  });
  const all = [
    ...branches,
    request.goldFormat && `gold as ${request.goldFormat}`,
    request.systemFormat && `system as ${request.systemFormat}`,
    request.texts?.length && `texts ${request.texts.map((path) => basename(path)).join(' ')}`,
    request.typeWeights && 'type weights',
    request.originalGold && 'original gold',
  ].filter((option) => typeof option === 'string');
  return all.length > 0 ? all : undefined;
}

export async function readSides(request: EvaluationRequest, context: JobContext) {
  const vocabulary = request.vocabulary?.knowledgeBases.length
    ? await loadVocabulary(request.vocabulary, context)
    : undefined;
  const reader = await SideReader.open(request, context.report);
  const paths = [request.gold, ...request.systems];
  const read = (path: string, side: Side) => {
    const name = shortPath(path, paths);
    context.progress(`Reading ${name}`, paths.indexOf(path) / paths.length);
    return collectCorpus(name, reader.read(path, side));
  };
  const original = await read(request.gold, 'gold');
  const systems: Corpus[] = [];
  const notices: Notice[] = [];
  const answers = new Map<string, Output>();
  for (const system of request.systems) {
    if (isRunSystem(system)) {
      const given = request.outputs?.get(system);
      const task = {
        system,
        gold: original,
        linker: vocabulary?.linker,
        settings: request.vocabulary,
        unreviewed: withImplied(request).unreviewed,
      };
      const own = given ? deserializeValue(given) : await runSystem(task, context);
      if (given) {
        own.problems.forEach((problem) => context.report(problem));
      }
      answers.set(system, own);
      systems.push(own.corpus);
      notices.push(...own.notices);
    } else {
      const origin = reader.originOf(system, vocabulary?.knowledgeBase);
      systems.push(await alignWithGold(original, await read(system, 'system'), origin));
    }
  }
  return { original, systems, notices, answers, vocabulary, documents: reader.documents };
}

async function runSystem(
  task: Parameters<typeof runSuggester>[0] & Parameters<typeof runBuiltInLinker>[0],
  context: JobContext,
): Promise<Output> {
  const { report, problems } = recording(context.report);
  const run = isBuiltInLinker(task.system) ? runBuiltInLinker : runSuggester;
  return { ...(await run(task, { ...context, report })), problems };
}

export function textsOf(
  gold: Corpus,
  systems: Corpus[],
  isReadOnly: boolean,
): Pick<Evaluation, 'texts' | 'goldTexts'> {
  // Of several texts with one id, the last entry counts, and that is the gold's.
  const texts = [...systems, gold]
    .flatMap(documentsOf)
    .flatMap(({ id, text }) => (text === undefined ? [] : [[id, text] as const]));
  // A first decision in an imported corpus would turn the rest into suggestions, so fixes go beside it.
  const files = (hasDecisions(gold) && !isReadOnly ? documentsOf(gold) : []).flatMap(
    ({ id, source }) =>
      source?.textPath !== undefined && source.annotationPath?.endsWith(SIDECAR_SUFFIX)
        ? [[id, source.textPath] as const]
        : [],
  );
  return { texts: Object.fromEntries(texts), goldTexts: Object.fromEntries(files) };
}
