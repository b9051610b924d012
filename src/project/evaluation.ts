import { basename, resolve, sep } from 'node:path';
import { readFeatureTable } from '../evaluate/clusters/tables';
import { collectCorpus, type Corpus } from '../evaluate/corpus';
import { evaluate, type Questions } from '../evaluate/evaluate';
import type { Evaluation } from '../evaluate/report';
import { Input } from '../text/input';
import type { Problem } from '../text/problems';
import { readCorpus } from './corpus';
import type { JobContext } from './jobContext';
import { loadVocabulary, type VocabularySettings } from './vocabulary';

export interface EvaluationRequest extends Questions {
  /** A file, a folder, or `-` for stdin. So is each system. */
  gold: string;
  systems: string[];
  vocabulary?: VocabularySettings;
  className?: string;
  ignorePrefixes?: boolean;
  /** Overrides the detection of formats. */
  format?: string;
  encoding?: string;
  /** The user's own table of features, for the trees and disparities. */
  featuresFile?: string;
}

/** An evaluation lists this many problems. The job's context hears of them all. */
const PROBLEM_LIMIT = 200;

export async function evaluateFiles(
  request: EvaluationRequest,
  context: JobContext,
): Promise<Evaluation> {
  const { vocabulary, format, encoding } = request;
  const problems: Problem[] = [];
  const report = (problem: Problem) => {
    problems.push(problem);
    context.report(problem);
  };

  const paths = [request.gold, ...request.systems];
  const corpora: Corpus[] = [];
  for (const [index, path] of paths.entries()) {
    const name = shortName(path, paths);
    context.progress(`Reading ${name}`, index / paths.length);
    corpora.push(await collectCorpus(name, readCorpus([path], { report, format, encoding })));
  }
  const knowledgeBase = vocabulary && (await loadVocabulary(vocabulary, context)).knowledgeBase;

  const { featuresFile } = request;
  const features =
    featuresFile === undefined
      ? undefined
      : await readFeatureTable(await Input.fromFile(featuresFile, { report }));

  context.progress('Scoring');
  const [gold, ...systems] = corpora;
  const options = { ...request, knowledgeBase, features };
  // What was skipped changes the scores, so it must not be crowded out by warnings.
  problems.sort((a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'));
  return {
    ...evaluate(gold, systems, options),
    knowledgeBases: vocabulary?.knowledgeBases.map(({ path }) => basename(path)) ?? [],
    problems: problems.slice(0, PROBLEM_LIMIT),
    problemCount: problems.length,
  };
}

/** The file's name, after as many folders as it takes to tell it from the other paths. */
function shortName(path: string, paths: string[]): string {
  if (path === '-') {
    return 'stdin';
  }
  const ending = (file: string, length: number) =>
    resolve(file).split(sep).slice(-length).join('/');
  const others = paths.filter((other) => resolve(other) !== resolve(path));
  let length = 1;
  while (others.some((other) => ending(other, length) === ending(path, length))) {
    length++;
  }
  return ending(path, length);
}
