import type { KnowledgeBase } from '../kb/knowledgeBase';
import { InputError } from '../text/problems';
import { align, countOutcomes, type Pair } from './align';
import { prepareSides, type PreparedSides, type ScoringOptions } from './annotations';
import { explain } from './causes/explain';
import type { FeatureTable } from './clusters/features';
import { mentionRows } from './clusters/mentionRows';
import { clusterReportOfMentions } from './clusters/mentions';
import { classNamesOf, type Corpus } from './corpus';
import { breakDown } from './measures/breakdown';
import { parseMeasures, scoreMeasures, type Measure } from './measures/measure';
import { toRows, type Rows } from './measures/rows';
import type { TypeWeights } from './measures/sets';
import { analyzeLines } from './nelevalOutput';
import { comparisonNotices, goldNotices } from './notices';
import type { Comparison, Report, SystemReport } from './report';
import { thresholdCurve } from './statistics/curve';
import {
  bootstrapIntervals,
  countByDocument,
  DEFAULT_RESAMPLING,
  pairedTests,
  type Intervals,
  type Resampling,
} from './statistics/resampling';

/** What a report can hold beyond scores and outcomes. */
export type Detail =
  | 'byType'
  | 'byDocument'
  | 'intervals'
  | 'significance'
  | 'curve'
  | 'analysis'
  | 'causes'
  | 'clusters'
  | 'texts';

/** What to work out. Plain data, for a worker. */
export interface Questions {
  /** Names, groups and `aggregator:filter:key` forms. */
  measures?: string[];
  /** Those that are broken down and resampled. The default is `measures`. */
  detailedMeasures?: string[];
  typeWeights?: TypeWeights;
  details?: Detail[];
  resampling?: Partial<Resampling>;
}

export interface EvaluationOptions extends ScoringOptions, Questions {
  knowledgeBase?: KnowledgeBase;
  features?: FeatureTable;
}

export const DEFAULT_MEASURES = ['all', 'blanc'];

/** One system, lined up with the gold. */
interface Run {
  corpus: Corpus;
  sides: PreparedSides<EvaluationOptions>;
  pairs: Pair[];
  rows: Rows;
}

/** Scores each system against the gold. */
export function evaluate(gold: Corpus, systems: Corpus[], options: EvaluationOptions): Report {
  const { knowledgeBase, typeWeights, measures = DEFAULT_MEASURES, details = [] } = options;
  const classNames = classNamesOf(gold);
  requireClass(gold, classNames, options.className);
  const plan: Plan = {
    measures: parseMeasures(measures, typeWeights),
    detailed: parseMeasures(options.detailedMeasures ?? measures, typeWeights),
    details,
    resampling: { ...DEFAULT_RESAMPLING, ...options.resampling },
  };

  const runs = systems.map((corpus): Run => {
    const sides = prepareSides(gold, corpus, options);
    return { corpus, sides, pairs: align(sides), rows: toRows(sides) };
  });
  const explanation = details.includes('causes')
    ? explain({ gold, systems: runs, knowledgeBase, rules: options })
    : undefined;
  const mentions = (
    runs.at(0)?.sides ?? prepareSides(gold, { name: '', documents: new Map() }, options)
  ).gold.length;
  const notices = [
    ...goldNotices(gold, mentions, options),
    ...runs.flatMap(({ corpus, sides, pairs }) =>
      comparisonNotices({ gold, system: corpus, sides, pairs, options }),
    ),
  ];
  return {
    gold: { name: gold.name, documents: gold.documents.size, mentions },
    classNames,
    systems: runs.map((run, index) => ({
      ...reportOn(run, plan),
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

interface Plan {
  measures: Measure[];
  detailed: Measure[];
  details: Detail[];
  resampling: Resampling;
}

function reportOn({ corpus, sides, pairs, rows }: Run, plan: Plan): SystemReport {
  const { measures, detailed, details } = plan;
  const ifAsked = <Value>(detail: Detail, make: () => Value) =>
    details.includes(detail) ? make() : undefined;
  return {
    name: corpus.name,
    documents: corpus.documents.size,
    mentions: sides.system.length,
    measures: scoreMeasures(rows, measures),
    outcomes: countOutcomes(pairs),
    byType: ifAsked('byType', () => breakDown(rows, 'type', detailed)),
    byDocument: ifAsked('byDocument', () => breakDown(rows, 'docid', detailed)),
    intervals: ifAsked('intervals', () => intervalsOf(rows, plan)),
    curve: ifAsked('curve', () => thresholdCurve(rows)),
    analysis: ifAsked('analysis', () => analyzeLines(pairs)),
    clusters: ifAsked('clusters', () => clusterReportOfMentions(pairs, sides.rules)),
    mentionRows: ifAsked('clusters', () => mentionRows(pairs, sides.rules)),
  };
}

function intervalsOf(rows: Rows, { detailed, resampling }: Plan): Record<string, Intervals> {
  const measures = detailed.filter(({ addsUp }) => addsUp);
  const intervals = bootstrapIntervals(countByDocument(rows, measures), resampling);
  return Object.fromEntries(measures.map(({ name }, index) => [name, intervals[index]]));
}

/** Every pair of systems, on each measure whose documents can be resampled. */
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

function requireClass(gold: Corpus, classNames: string[], className: string | undefined): void {
  if (className === undefined || classNames.includes(className)) {
    return;
  }
  const known = classNames.length > 0 ? `its classes are ${classNames.join(', ')}` : 'it has none';
  throw new InputError(gold.name, undefined, `the gold has no class "${className}"; ${known}`);
}
