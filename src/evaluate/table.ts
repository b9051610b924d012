import { sum } from '../util/collections';
import { counted } from '../util/strings';
import { groupSuspects } from './causes/suspectGroups';
import { CAUSE_CLASSES, type GoldSuspect } from './causes/types';
import { formatClusters } from './clusters/text';
import { columns, printable } from './columns';
import { clusterFindings, errorSlices } from './errorSlices';
import { formatFindings } from './findings/text';
import { rankedValues, type LabelScores } from './labels';
import type { Breakdown } from './measures/breakdown';
import { RATIO_NAMES, type Score } from './measures/score';
import { threeDecimals } from './nelevalOutput';
import { OUTCOMES } from './outcomes';
import type { Comparison, CorpusSummary, Evaluation, GoldSummary, SystemReport } from './report';
import type { CurvePoint } from './statistics/curve';
import { appliesTo, CANDIDATE_COLUMNS, SUMMARY_MEASURES, summaryColumns } from './systemsTable';

const MAX_SUSPECTS = 10;
const MAX_SUBGROUPS = 10;
const MAX_THRESHOLDS = 10;
const MAX_VALUES = 20;

/**
 * Formats a report as aligned columns for a terminal. `overall` limits breakdowns to their
 * averages.
 */
export function formatReport(report: Evaluation, { overall = false } = {}): string {
  const { gold, systems, knowledgeBases, comparisons, suspects, resampling, corrected } = report;
  const ids =
    knowledgeBases.length > 0 ? `Ids compared through ${knowledgeBases.join(', ')}\n` : '';
  const blocks = [
    `Gold: ${gold.name}, ${extentOf(gold)}\n${ids}`,
    ...systems.flatMap((system) => formatSystem(system, overall)),
    systems.length > 1 && formatSummary(systems),
    corrected && formatOriginal(corrected),
    comparisons && formatComparisons(comparisons),
    resampling &&
      `Documents were resampled ${counted(resampling.trials, 'time')}, with the seed ${resampling.seed}.\n`,
    suspects && formatSuspects(suspects),
  ];
  return blocks.filter(Boolean).join('\n');
}

/** Describes how much was scored and how much was left out. */
function extentOf(summary: CorpusSummary & Partial<GoldSummary>): string {
  const { mentions, documents, unjudgedDocuments, unreviewed = 0, unsure = 0 } = summary;
  const leftOut = [
    unreviewed > 0 && counted(unreviewed, 'unreviewed suggestion'),
    unsure > 0 && `${counted(unsure, 'span')} marked as not sure`,
    unjudgedDocuments > 0 && counted(unjudgedDocuments, 'unjudged document'),
  ].filter(Boolean);
  const scored = `${counted(mentions, 'mention')} in ${counted(documents, 'document')}`;
  return leftOut.length > 0 ? `${scored}; left out: ${leftOut.join(', ')}` : scored;
}

function formatOriginal({ count, original }: NonNullable<Evaluation['corrected']>): string {
  const rows = Object.entries(original).flatMap(([system, measures]) =>
    Object.entries(measures).map(([name, score]) => [`${system}: ${name}`, ...scoreCells(score)]),
  );
  return `These scores are on gold with ${counted(count, 'correction')}. On the original gold:\n\n${columns([['measure', ...SCORE_HEADINGS], ...rows])}`;
}

function formatSystem(system: SystemReport, overall: boolean): (string | undefined)[] {
  const { name, classes, attributes = {} } = system;
  const { byType, byDocument, curve, causes, clusters, mentionRows } = system;
  return [
    `System: ${name}, ${extentOf(system)}\n`,
    formatMeasures(system),
    formatOutcomes(system),
    classes && formatLabel('class', classes),
    ...Object.entries(attributes).map(([own, scores]) => formatLabel(`attribute ${own}`, scores)),
    system.candidates.isRanked ? formatCandidates(system) : undefined,
    system.findings && formatFindings(system.findings),
    byType && formatBreakdown('class', byType, overall),
    byDocument && formatBreakdown('document', byDocument, overall),
    curve && formatCurve(system),
    causes &&
      columns([
        ['suggested cause', 'errors'],
        ...causes.byName.map((cause) => [
          `${CAUSE_CLASSES[cause.class].title}: ${cause.name}`,
          String(cause.count),
        ]),
      ]),
    clusters && formatClusters(clusters, clusterFindings(clusters)),
    mentionRows && formatErrorSlices(errorSlices(mentionRows)),
  ];
}

function formatOutcomes({ outcomes, isDocumentLevel, classesOnly }: SystemReport): string {
  const { missing, extra, ...atSharedSpans } = outcomes;
  const rows = classesOnly
    ? Object.entries({ found: sum(Object.values(atSharedSpans)), missing, extra })
    : OUTCOMES.map((outcome) => [outcome, outcomes[outcome]]);
  return columns([
    ['outcome', isDocumentLevel ? 'concepts' : 'spans'],
    ...rows.map((cells) => cells.map(String)),
  ]);
}

function formatLabel(heading: string, scores: LabelScores): string {
  const values = rankedValues(scores);
  const rows = values.slice(0, MAX_VALUES).map(([value, score]) => [value, ...scoreCells(score)]);
  const mentions = `${counted(scores.mentions, 'mention')} whose span was found`;
  const more = values.length > MAX_VALUES ? `; --json has all ${values.length} values` : '';
  const accuracy = `  Accuracy ${threeDecimals(scores.accuracy)}, over the ${mentions}${more}\n`;
  return columns([[heading, ...SCORE_HEADINGS], ...rows]) + accuracy;
}

function formatErrorSlices({ tree, subgroups }: ReturnType<typeof errorSlices>): string {
  const cells = ({ spans, rate }: { spans: number; rate: number | null }) => [
    String(spans),
    threeDecimals(rate ?? 0),
  ];
  const nodes = tree.map((node) => [
    '· '.repeat(node.depth) + (node.label || 'all'),
    ...cells(node),
  ]);
  const worst = subgroups
    .slice(0, MAX_SUBGROUPS)
    .map((group) => [
      group.label,
      ...cells(group),
      group.interval?.map(threeDecimals).join(' to ') ?? '',
    ]);
  return [
    columns([['where errors gather', 'spans', 'error rate'], ...nodes]),
    columns([['worst subgroups', 'spans', 'error rate', '95% interval'], ...worst]),
  ].join('\n');
}

const SCORE_HEADINGS = ['precision', 'recall', 'F1', 'ptp', 'fp', 'rtp', 'fn'];

function scoreCells(score: Score): string[] {
  const counts = [score.ptp, score.fp, score.rtp, score.fn];
  return [
    ...RATIO_NAMES.map((name) => threeDecimals(score[name])),
    ...counts.map((count) => (Number.isInteger(count) ? String(count) : count.toFixed(1))),
  ];
}

function formatMeasures(system: SystemReport): string {
  const { measures, intervals } = system;
  const apt = Object.entries(measures).filter(([name]) => appliesTo(system, name));
  const rows = (apt.length > 0 ? apt : Object.entries(measures)).map(([name, score]) => {
    const bounds = intervals?.[name]?.fscore[95].map(threeDecimals).join(' to ');
    return [name, ...scoreCells(score), bounds ?? ''];
  });
  return columns([['measure', ...SCORE_HEADINGS, intervals ? '95% interval of F1' : ''], ...rows]);
}

function formatBreakdown(
  heading: string,
  { parts, micro, macro }: Breakdown,
  overall: boolean,
): string {
  const rows = Object.keys(micro).flatMap((measure) => [
    ...(overall ? [] : parts).map(({ name, inGold, measures }) => {
      const label = `${name ?? '(none)'}${inGold ? '' : ' (not in the gold or the averages)'}`;
      return [`${measure}: ${label}`, ...scoreCells(measures[measure])];
    }),
    [`${measure}: micro average`, ...scoreCells(micro[measure])],
    [`${measure}: macro average`, ...scoreCells(macro[measure])],
  ]);
  return columns([[`measure: ${heading}`, ...SCORE_HEADINGS], ...rows]);
}

function formatCandidates(system: SystemReport): string {
  const figures = CANDIDATE_COLUMNS.map(({ valueOf }) => figure(valueOf(system)));
  return columns([
    ['candidates', ...CANDIDATE_COLUMNS.map(({ title }) => title)],
    [`${counted(system.candidates.links, 'gold link')} on spans that were found`, ...figures],
  ]);
}

function formatCurve({ curve = [], bestThreshold: best }: SystemReport): string {
  if (!best) {
    return '  There is no threshold curve, as the system does not give different scores.\n';
  }
  const stride = Math.ceil(curve.length / MAX_THRESHOLDS);
  const isBest = ({ threshold }: CurvePoint) => threshold === best.threshold;
  const rows = curve
    .filter((point, index) => (curve.length - 1 - index) % stride === 0 || isBest(point))
    .map((point) => [String(point.rounded), ...scoreCells(point), isBest(point) ? 'best' : '']);
  const heading = `${SUMMARY_MEASURES[best.measure]}s with a confidence from`;
  const advice = `  To score at the best threshold, add --min-confidence ${best.rounded}\n`;
  return columns([[heading, ...SCORE_HEADINGS, ''], ...rows]) + advice;
}

function formatSummary(systems: SystemReport[]): string {
  const shown = summaryColumns(systems);
  const hasCurves = systems.some(({ bestThreshold }) => bestThreshold);
  const atBest = ({ bestThreshold: best }: SystemReport) =>
    hasCurves ? [String(best?.rounded ?? '-'), figure(best?.fscore)] : [];
  const rows = systems.map((system) => [
    system.name,
    ...shown.map(({ valueOf }) => figure(valueOf(system))),
    ...atBest(system),
  ]);
  const headings = [
    ...shown.map(({ title }) => title),
    ...(hasCurves ? ['best threshold', 'its F1'] : []),
  ];
  return `All systems:\n\n${columns([['system', ...headings], ...rows])}`;
}

export function figure(value: number | undefined): string {
  return value === undefined ? '-' : threeDecimals(value);
}

function formatComparisons(comparisons: Comparison[]): string {
  const rows = comparisons.map(({ first, second, measure, differences: { fscore } }) => [
    `${measure}: ${first} − ${second}`,
    threeDecimals(fscore.diff),
    ...[fscore.permutation, fscore.bootstrap].flatMap(({ oneSided, twoSided }) => [
      twoSided.toFixed(4),
      oneSided.toFixed(4),
    ]),
  ]);
  const headings = [
    'difference in F1',
    '',
    'permutation p',
    'one-sided',
    'bootstrap p',
    'one-sided',
  ];
  return columns([headings, ...rows]);
}

function formatSuspects(suspects: GoldSuspect[]): string {
  const groups = groupSuspects(suspects);
  const lines = groups
    .slice(0, MAX_SUSPECTS)
    .map(([{ documentId, context, evidence }, ...more]) => {
      const others = more.length > 0 ? ` and ${counted(more.length, 'other place')}` : '';
      return `  ${printable(`${documentId} "${context.mention}"${others}: ${evidence}`)}\n`;
    });
  return suspects.length === 0
    ? 'No likely mistakes in the gold.\n'
    : `Likely mistakes in the gold, by word (${lines.length} of ${groups.length}):\n${lines.join('')}`;
}
