import { collectCorpus } from '../evaluate/corpus';
import { sameIdsOf } from '../evaluate/corrections';
import { evaluate as score } from '../evaluate/evaluate';
import type { Document } from '../model/document';
import { readCorpus } from '../project/corpus';
import { withCorrections } from '../project/goldFiles';
import { alignWithGold } from '../project/pairing';
import type { KnowledgeBase } from './linking';
import { vocabularyOf } from './opened';
import { reporterOf, type ProblemOptions } from './problems';

/** The path of a file or folder, or documents. */
export type Side = string | Iterable<Document> | AsyncIterable<Document>;

export interface EvaluateOptions extends ProblemOptions {
  /** Makes alternative ids and prefixes compare equal. */
  knowledgeBase?: KnowledgeBase;
  /** Scores only mentions of this class. */
  className?: string;
  /** Takes `MESH:D1` for `D1` without a knowledge base. */
  ignorePrefixes?: boolean;
  /** neleval's names, groups and `aggregator:filter:key` forms. The default is all named ones. */
  measures?: string[];
}

export interface Score {
  ptp: number;
  fp: number;
  rtp: number;
  fn: number;
  precision: number;
  recall: number;
  fscore: number;
}

export interface Report {
  measures: Record<string, Score>;
  /** By the labels of neleval's `analyze`. */
  outcomes: Record<string, number>;
  /** What may make the scores misleading, such as ids that never agree. */
  notices: string[];
}

/** Scores one system as `referent evaluate` does, with the corrections that lie beside gold files. */
export async function evaluate(
  gold: Side,
  system: Side,
  options: EvaluateOptions = {},
): Promise<Report> {
  const report = reporterOf(options);
  const read = (name: string, side: Side) =>
    collectCorpus(name, typeof side === 'string' ? readCorpus([side], { report }) : side);
  const original = await read('gold', gold);
  const file = typeof system === 'string' ? system : 'system';
  const paired = await alignWithGold(original, await read('system', system), { file, report });
  const { corpus, corrections } =
    typeof gold === 'string'
      ? await withCorrections(original, gold, report)
      : { corpus: original, corrections: [] };

  const { className, ignorePrefixes, measures } = options;
  const knowledgeBase = options.knowledgeBase && vocabularyOf(options.knowledgeBase).knowledgeBase;
  const scoring = { className, ignorePrefixes, measures, knowledgeBase };
  const result = score(corpus, [paired], { ...scoring, sameAs: sameIdsOf(corrections, scoring) });
  const [scored] = result.systems;
  const notices = result.notices.map(({ message }) => message);
  return { measures: scored.measures, outcomes: scored.outcomes, notices };
}
