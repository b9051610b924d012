import { scoringChoicesOf } from '../evaluate/choices';
import { collectCorpus, documentsOf, type Corpus } from '../evaluate/corpus';
import { documentsNamed, warning } from '../evaluate/notices/notice';
import type { Notice } from '../evaluate/report';
import type { Document } from '../model/document';
import { schemeFor } from '../workspace/config/nearestConfig';
import { KnownDocuments } from '../workspace/learning/learningTexts';
import { alignWithGold } from '../workspace/tasks/pairing';
import { allNotices, scoreCorpora, skippedRecords } from '../workspace/tasks/scoring';
import { SideReader } from '../workspace/tasks/sideReader';
import { collect, sum } from '../util/collections';
import { recording } from '../util/problems';
import { requireFormat } from './documents';
import type { KnowledgeBase } from './linking';
import { wasSeenInTraining, stateOf, type KnowledgeBaseState } from './internalState';
import { reporterOf, type ProblemOptions } from './problems';

/** The path of a file or folder, or documents. */
export type Side = string | Iterable<Document> | AsyncIterable<Document>;

export interface EvaluateOptions extends ProblemOptions {
  /** Makes alternative ids and prefixes compare equal. */
  knowledgeBase?: KnowledgeBase;
  /** Scores only mentions of this class. */
  className?: string;
  /** Scores only the branches that the knowledge base was limited to. */
  inBranches?: boolean;
  /** Takes ids for the same even if their prefixes differ. */
  ignorePrefixes?: boolean;
  /** Compares ids letter for letter. */
  exactIds?: boolean;
  /** Takes the gold's unreviewed suggestions for gold. */
  unreviewed?: boolean;
  /** Scores only the gold's documents, or all. By default the gold's, if it has texts. */
  documents?: 'gold' | 'all';
  /** Scores everything as it is written, as neleval does. */
  literal?: boolean;
  /** Leaves out the system's mentions with a lower confidence. */
  minConfidence?: number;
  /** The names of the formats of the two sides. They are detected if left out. */
  goldFormat?: string;
  systemFormat?: string;
  /** Files or folders with the texts, for a gold that has none. */
  texts?: string[];
  /** For files that are not in UTF-8, such as `windows-1252`. */
  encoding?: string;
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

/** The scores of the class or of one attribute, over the mentions whose span was found. */
export interface LabelScores {
  mentions: number;
  correct: number;
  accuracy: number;
  values: Record<string, Score>;
}

export interface Report {
  measures: Record<string, Score>;
  /** By the labels of neleval's `analyze`. */
  outcomes: Record<string, number>;
  /** Recall at 1, 3, 5 and 10 and mean reciprocal rank, over the gold links whose span was found. */
  candidates: { recallAt: Record<1 | 3 | 5 | 10, number>; mrr: number; links: number };
  /** Absent if there is only one class. */
  classes?: LabelScores;
  /** By name. A mention without a value has the default of the project's scheme. */
  attributes?: Record<string, LabelScores>;
  /** What may make the scores misleading, such as ids that never agree. */
  notices: string[];
  /** How much the scores leave out. */
  leftOut: {
    /** Records that could not be read. With any, the scores are those of a part of the input. */
    skippedRecords: number;
    /** Spans of the gold that have only a suggestion. */
    unreviewed: number;
    /** Spans of the gold that are marked as not sure. */
    unsure: number;
    /** Documents of the system that nobody has judged. */
    unjudgedDocuments: number;
    /** Documents that `annotate` linked after learning from them. */
    learntDocuments: number;
  };
}

/** Scores one system as `referent evaluate` does, with the corrections that lie beside gold files. */
export async function evaluate(
  gold: Side,
  system: Side,
  options: EvaluateOptions = {},
): Promise<Report> {
  const { report, problems } = recording(reporterOf(options));
  const { measures } = options;
  const source = options.knowledgeBase && stateOf(options.knowledgeBase);
  const knowledgeBase = source?.vocabulary.knowledgeBase;
  [options.goldFormat, options.systemFormat].forEach(requireFormat);
  const reader = await SideReader.open(options, report);
  const original = await collectCorpus('gold', reader.read(gold, 'gold'));
  const output = await collect(reader.read(system, 'system'));
  const seenInTraining = new KnownDocuments(output.filter(wasSeenInTraining));
  const corpus = await collectCorpus('system', output);
  const file = typeof system === 'string' ? system : 'system';
  const aligned = await alignWithGold(original, corpus, reader.originOf(file, knowledgeBase));
  const omitted = new Set(
    documentsOf(original)
      .filter((document) => seenInTraining.has(document))
      .map(({ id }) => id),
  );
  const learning = learningNotices(omitted, aligned, source);
  learning.forEach(({ message }) => report({ severity: 'warning', file, message }));

  const goldPath = typeof gold === 'string' ? gold : undefined;
  const goldFile = goldPath ?? documentsOf(original).at(0)?.source?.annotationPath;
  const scheme = await schemeFor(goldFile, source?.settings.configFile);
  const { result } = await scoreCorpora(
    { gold: original, systems: [aligned], goldPath, omitted },
    { ...scoringChoicesOf(options), documents: reader.documents, measures, knowledgeBase, scheme },
    report,
  );
  const skipped = skippedRecords([...(source?.problems ?? []), ...problems]);
  const [scored] = result.systems;
  return {
    measures: scored.measures,
    outcomes: scored.outcomes,
    candidates: scored.candidates,
    ...(scored.classes && { classes: scored.classes }),
    ...(scored.attributes && { attributes: scored.attributes }),
    notices: allNotices(result, skipped, learning).map(({ message }) => message),
    leftOut: {
      skippedRecords: sum(skipped.map(({ records }) => records)),
      unreviewed: result.gold.unreviewed,
      unsure: result.gold.unsure,
      unjudgedDocuments: scored.unjudgedDocuments,
      learntDocuments: omitted.size,
    },
  };
}

/**
 * Warns of documents that were in the training data. The warning is only a suspicion for those that
 * did not come straight from `annotate`, since their linker is unknown.
 */
function learningNotices(
  omitted: Set<string>,
  system: Corpus,
  source?: KnowledgeBaseState,
): Notice[] {
  const suspect = documentsOf(system)
    .filter(
      ({ id, mentions }) =>
        !omitted.has(id) && mentions.some(({ provenance }) => provenance?.matcher),
    )
    .filter((document) => source?.trainedOn.has(document))
    .map(({ id }) => id);
  const messages = [
    omitted.size > 0 &&
      `The linker has learnt from ${documentsNamed([...omitted])} of the gold. ` +
        'Such documents are left out, since it has seen their answers.',
    suspect.length > 0 &&
      `The knowledge base has learnt from ${documentsNamed(suspect)} of the system. ` +
        'If its linker made these links, the scores are too high.',
  ];
  return messages.filter((message) => message !== false).map((message) => warning(message));
}
