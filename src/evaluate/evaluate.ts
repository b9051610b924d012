import type { KnowledgeBase } from '../kb/knowledgeBase';
import type { Scheme } from '../model/scheme';
import { InputError } from '../util/problems';
import { isSameText } from '../util/strings';
import { align, asExtras, countOutcomes, type Pair } from './align';
import { withImplied } from './choices';
import { prepareMentions, type PreparedMentions, type ScoringOptions } from './prepare';
import { spanKeyOf, type Annotation } from './annotations';
import { explain } from './causes/explain';
import type { Case } from './causes/types';
import {
  classRespellings,
  classTest,
  inSpellingsOf,
  likeliestClass,
  sharesClasses,
} from './classes';
import type { FeatureTable } from './clusters/features';
import { mentionRows } from './clusters/mentionRows';
import { clusterReportOfMentions } from './clusters/mentions';
import { classNamesOf, mentionsOf, type Corpus } from './corpus';
import { alignByDocument, isDocumentLevel } from './documentLevel';
import { findingsOf } from './findings/findings';
import { hasOnlyClasses, scoreLabels, type Labels } from './labels';
import { breakDown } from './measures/breakdown';
import { parseMeasures, scoreMeasures, type Measure } from './measures/measure';
import { toRows, type Rows } from './measures/rows';
import type { TypeWeights } from './measures/sets';
import { analyzeLines } from './nelevalOutput';
import { comparisonNotices } from './notices/comparison';
import { goldNotices } from './notices/gold';
import { thresholdNotices } from './notices/threshold';
import { unlocatedNotices } from './notices/unlocated';
import type { Comparison, GoldSummary, Report, SystemReport } from './report';
import { candidateScores, rankGoldLinks, type Ranks } from './statistics/candidates';
import { thresholdCurve } from './statistics/curve';
import {
  bootstrapIntervals,
  countByDocument,
  DEFAULT_RESAMPLING,
  pairedTests,
  type Intervals,
  type Resampling,
} from './statistics/resampling';
import { CLASS_MEASURE } from './systemsTable';

/** The optional parts of a report. */
export type Detail =
  | 'byType'
  | 'byDocument'
  | 'intervals'
  | 'significance'
  | 'curve'
  | 'analysis'
  | 'causes'
  | 'findings'
  | 'clusters'
  | 'texts';

/** Which measures and details to compute. Plain data that can be sent to a worker. */
export interface ReportRequest {
  /** Measure names, group names or `aggregator:filter:key` definitions. */
  measures?: string[];
  /** The measures that get breakdowns, intervals and tests. The default is `measures`. */
  detailedMeasures?: string[];
  typeWeights?: TypeWeights;
  details?: Detail[];
  resampling?: Partial<Resampling>;
}

export interface EvaluationOptions extends ScoringOptions, ReportRequest {
  knowledgeBase?: KnowledgeBase;
  features?: FeatureTable;
  /** The annotated texts that the systems were trained on, for findings. */
  training?: Corpus;
  /** For the defaults of attributes. */
  scheme?: Scheme;
}

export const DEFAULT_MEASURES = ['all', 'blanc'];

/** One system's output, aligned with the gold. */
interface Run {
  corpus: Corpus;
  sides: PreparedMentions<EvaluationOptions>;
  pairs: Pair[];
  rows: Rows;
  ranks: Ranks;
  labels: Labels;
}

/** Scores each system against the gold. */
export function evaluate(gold: Corpus, systems: Corpus[], options: EvaluationOptions): Report {
  const { knowledgeBase, typeWeights, measures = DEFAULT_MEASURES, details = [] } = options;
  checkCorpora(gold, systems, options);
  const classNames = goldClassNames(gold, options);
  const weights = options.literal
    ? typeWeights
    : typeWeights && inSpellingsOf(typeWeights, [gold, ...systems]);
  const added = classMeasureFor(gold, options);
  const plan: Plan = {
    measures: parseMeasures([...measures, ...added], weights),
    detailed: parseMeasures([...(options.detailedMeasures ?? measures), ...added], weights),
    details,
    resampling: { ...DEFAULT_RESAMPLING, ...options.resampling },
  };

  const runs = systems.map((corpus) => runOf(gold, corpus, options));
  const explanation = details.includes('causes')
    ? explain({ gold, systems: runs, knowledgeBase, rules: options })
    : undefined;
  explanation?.systems.forEach(({ cases }, index) => {
    addRanks(cases, runs[index].ranks);
    addWrongAttributes(cases, runs[index].labels);
  });
  const goldSides =
    runs.at(0)?.sides ?? prepareMentions(gold, { name: '', documents: new Map() }, options);
  const notices = [
    ...goldNotices(gold, goldSides),
    ...runs.flatMap(({ corpus, sides }) => unlocatedNotices(corpus.name, sides)),
    ...runs.flatMap(({ corpus, sides }) => thresholdNotices(corpus.name, sides)),
    ...runs.flatMap(({ corpus, sides, pairs }) =>
      comparisonNotices({
        gold,
        system: corpus,
        sides,
        pairs,
        typeWeights: weights,
        hasBreakdown: details.includes('byType'),
      }),
    ),
  ];
  return {
    gold: summaryOfGold(gold, goldSides),
    classNames,
    systems: runs.map((run, index) => ({
      ...reportOn(run, plan),
      findings: details.includes('findings') ? findingsOf(run, options) : undefined,
      ...explanation?.systems[index],
    })),
    resampling:
      details.includes('intervals') || details.includes('significance')
        ? plan.resampling
        : undefined,
    comparisons: details.includes('significance') ? compare(runs, plan) : undefined,
    suspects: explanation?.suspects,
    notices: [
      ...notices.filter(({ severity }) => severity === 'warning'),
      ...notices.filter(({ severity }) => severity === 'info'),
    ],
  };
}

/** A report that picks its detailed measures needs the main one of a gold without links too. */
function classMeasureFor(gold: Corpus, { detailedMeasures }: ReportRequest): string[] {
  return detailedMeasures && mentionsOf(gold).every(({ link }) => link?.kind !== 'concepts')
    ? [CLASS_MEASURE]
    : [];
}

function runOf(gold: Corpus, corpus: Corpus, options: EvaluationOptions): Run {
  const sides = prepareMentions(gold, corpus, options);
  const rows = toRows({ gold: sides.gold, system: sides.system.concat(sides.misplaced) });
  const ranks = rankGoldLinks(sides, withImplied(options));
  const hasClasses = options.className === undefined && sharesClasses(gold, corpus);
  const labels = scoreLabels(sides, { ...options, hasClasses });
  return { corpus, sides, pairs: align(sides), rows, ranks, labels };
}

function addWrongAttributes(cases: Case[], { wrongAttributes }: Labels): void {
  for (const item of wrongAttributes.size > 0 ? cases : []) {
    const wrong = item.gold && wrongAttributes.get(spanKeyOf(item.documentId, item.gold.spans));
    if (wrong) {
      item.wrongAttributes = wrong;
    }
  }
}

/** Of several gold links at one span, the case gets the worst rank. */
function addRanks(cases: Case[], ranks: Ranks): void {
  const bySpan = new Map<string, number>();
  ranks.forEach((rank, { spanKey }) =>
    bySpan.set(spanKey, Math.max(rank, bySpan.get(spanKey) ?? 0)),
  );
  for (const item of cases) {
    const rank = item.gold && bySpan.get(spanKeyOf(item.documentId, item.gold.spans));
    item.rank = rank === Infinity ? null : rank;
  }
}

function summaryOfGold(gold: Corpus, sides: PreparedMentions): GoldSummary {
  const unjudgedDocuments = sides.unjudged.inGold.length;
  return {
    name: gold.name,
    documents: gold.documents.size - unjudgedDocuments,
    mentions: sides.gold.length,
    unjudgedDocuments,
    unsure: sides.leftOut.unsure,
    unreviewed: sides.leftOut.suggestions,
  };
}

interface Plan {
  measures: Measure[];
  detailed: Measure[];
  details: Detail[];
  resampling: Resampling;
}

function reportOn({ corpus, sides, pairs, rows, ranks, labels }: Run, plan: Plan): SystemReport {
  const { measures, detailed, details } = plan;
  const ifAsked = <Value>(detail: Detail, make: () => Value) =>
    details.includes(detail) ? make() : undefined;
  const { inGold, inSystem } = sides.unjudged;
  const unjudged = [...inGold, ...inSystem].filter((id) => corpus.documents.has(id));
  const byDocument = isDocumentLevel(sides);
  const allPairs = byDocument ? alignByDocument(sides) : pairs.concat(asExtras(sides.misplaced));
  const ifHasSpans: typeof ifAsked = (detail, make) =>
    byDocument ? undefined : ifAsked(detail, make);
  return {
    name: corpus.name,
    documents: corpus.documents.size - unjudged.length,
    mentions: rows.system.length,
    misplaced: sides.misplaced.filter(({ mention }) => !mention.unlocated).length,
    isDocumentLevel: byDocument || undefined,
    classesOnly: hasOnlyClasses(sides.gold) || undefined,
    unjudgedDocuments: unjudged.length,
    measures: scoreMeasures(rows, measures),
    outcomes: countOutcomes(allPairs),
    candidates: candidateScores(ranks, sides.system),
    classes: labels.classes,
    attributes: labels.attributes,
    byType: ifAsked('byType', () => breakDown(rows, classFinder(sides), detailed)),
    byDocument: ifAsked('byDocument', () =>
      breakDown(rows, ({ document }) => document.id, detailed),
    ),
    intervals: ifAsked('intervals', () => intervalsOf(rows, plan)),
    ...ifAsked('curve', () => thresholdCurve(withUnderThreshold(rows, sides))),
    analysis: ifAsked('analysis', () => analyzeLines(allPairs)),
    clusters: ifHasSpans('clusters', () => clusterReportOfMentions(pairs, sides.rules)),
    mentionRows: ifHasSpans('clusters', () => mentionRows(pairs, sides.rules)),
  };
}

function withUnderThreshold(rows: Rows, sides: PreparedMentions): Rows {
  const { gold, system, misplaced, underThreshold } = sides;
  return underThreshold.length === 0
    ? rows
    : toRows({ gold, system: system.concat(misplaced, underThreshold) });
}

/**
 * Returns the class under which a mention is broken down. It is inferred for a system without the
 * gold's classes, which would otherwise score 0 in every class.
 */
function classFinder({ gold, system, misplaced, rules, infersClasses }: PreparedMentions) {
  const inferred = infersClasses ? likeliestClass(gold, rules.knowledgeBase) : undefined;
  const ofSystem = new Set(inferred ? system.concat(misplaced) : []);
  return (annotation: Annotation) =>
    ofSystem.has(annotation) ? inferred?.(annotation) : annotation.mention.className;
}

function intervalsOf(rows: Rows, { detailed, resampling }: Plan): Record<string, Intervals> {
  const measures = detailed.filter(({ addsUp }) => addsUp);
  const intervals = bootstrapIntervals(countByDocument(rows, measures), resampling);
  return Object.fromEntries(measures.map(({ name }, index) => [name, intervals[index]]));
}

/** Tests every pair of systems on each measure that can be resampled by document. */
function compare(runs: Run[], { detailed, resampling }: Plan): Comparison[] {
  if (runs.length < 2) {
    return [];
  }
  const measures = detailed.filter(({ addsUp }) => addsUp);
  const systems = runs.map(({ corpus, rows }) => ({
    name: corpus.name,
    counts: countByDocument(rows, measures),
  }));
  const couples = systems.flatMap((first, index) =>
    systems.slice(index + 1).map((second) => ({ first, second })),
  );
  return measures.flatMap((measure, index) =>
    couples.map(({ first, second }) => ({
      first: first.name,
      second: second.name,
      measure: measure.name,
      differences: pairedTests(first.counts[index], second.counts[index], resampling),
    })),
  );
}

/** Throws `InputError` if the corpora cannot be scored with these options. */
export function checkCorpora(gold: Corpus, systems: Corpus[], options: ScoringOptions): void {
  requireClass(gold, goldClassNames(gold, options), options);
  [gold, ...systems].forEach(requireOneTextForEachId);
}

/** Returns the gold's class names, with one spelling for each class. */
export function goldClassNames(gold: Corpus, { literal }: ScoringOptions): string[] {
  const respellings = literal ? undefined : classRespellings(gold, gold);
  return classNamesOf(gold).filter((name) => !respellings?.has(name));
}

/**
 * Throws if different texts share an id, because their mentions would be scored as one document.
 */
function requireOneTextForEachId({ name, documents }: Corpus): void {
  for (const [id, copies] of documents) {
    const texts = copies.length > 1 ? copies.flatMap(({ text }) => text ?? []) : [];
    if (texts.some((text) => !isSameText(text, texts[0]))) {
      throw new InputError(
        name,
        undefined,
        `different texts have the id "${id}"; give each its own`,
      );
    }
  }
}

function requireClass(gold: Corpus, classNames: string[], options: ScoringOptions): void {
  const { className, literal } = options;
  if (className === undefined || classNames.some(classTest(className, literal))) {
    return;
  }
  const known = classNames.length > 0 ? `its classes are ${classNames.join(', ')}` : 'it has none';
  throw new InputError(gold.name, undefined, `the gold has no class "${className}"; ${known}`);
}
