import { sum } from '../../util/collections';
import { counted, shorten } from '../../util/strings';
import { columns } from '../columns';
import type { Disparities, Measured } from './disparities';
import { recordErrors } from './errors';
import { formatValue } from './features';
import { type ClusterFindings, RECORD_COLUMNS } from './json';
import { partsOf } from './parts';
import type { ClusteringSummary, ClusterReport, Estimate } from './report';
import type { TreeNode } from './tree';

const WORST_CLUSTERS = 10;
const WORST_SUBGROUPS = 20;
const NAME_LENGTH = 36;

/** Formats a cluster report as aligned columns for a terminal. */
export function formatClusters(report: ClusterReport, findings: ClusterFindings): string {
  const { clusters } = report;
  const wrong = sum(clusters.errors.error_indicator).toLocaleString('en');
  const sections = [
    `${counted(sum(clusters.size), 'record')} in ${counted(clusters.id.length, 'true cluster')}, ` +
      `${wrong} of them not predicted exactly\n`,
    formatScores(report, findings),
    formatSummary(report, findings),
    formatWorst(report),
    ...findings.trees.map(({ metric, nodes }) => formatTree(metric, nodes)),
    ...findings.disparities.map((disparities) => formatDisparities(disparities, findings)),
    findings.withRecords ? formatRecords(report) : '',
  ];
  return sections.filter((section) => section !== '').join('\n');
}

function formatScores({ metrics, estimators }: ClusterReport, { weighting }: ClusterFindings) {
  const estimates: Partial<Record<string, Estimate>> = estimators[weighting] ?? {};
  const rows = Object.entries(metrics).map(([name, value]) => {
    return [name, fixed(value), ...estimateCells(estimates[name])];
  });
  return columns([['metric', 'measured', `estimate (${weighting})`, 'std'], ...rows]);
}

function formatSummary(report: ClusterReport, { weighting }: ClusterFindings): string {
  const { reference, prediction } = report.summary;
  const estimates = report.summaryEstimators[weighting];
  const estimateOf: Partial<Record<keyof ClusteringSummary, Estimate>> = {
    average_cluster_size: estimates?.avg_cluster_size,
    matching_rate: estimates?.matching_rate,
    name_variation_rate: estimates?.name_variation,
    homonymy_rate: estimates?.homonymy_rate,
  };
  const rows = (Object.keys(reference) as (keyof ClusteringSummary)[])
    .filter((name) => name !== 'cluster_sizes_distribution')
    .map((name) => {
      const format = name.startsWith('number') || name === 'H0' ? String : fixed;
      const values = [prediction[name] ?? null, reference[name] ?? null];
      return [name, ...values.map((value) => format(value)), ...estimateCells(estimateOf[name])];
    });
  return columns([['summary', 'prediction', 'reference', 'estimate', 'std'], ...rows]);
}

function formatWorst(report: ClusterReport): string {
  const { id, name, size, errors } = report.clusters;
  const wrongPairs = (row: number) => errors.count_extra[row] + errors.count_missing[row];
  const worst = [...id.keys()]
    .filter((row) => wrongPairs(row) > 0)
    .sort((a, b) => wrongPairs(b) - wrongPairs(a))
    .slice(0, WORST_CLUSTERS);
  const rows = worst.map((row) => {
    const parts = partsOf(report, row);
    const merged = new Set(parts.flatMap(({ foreign }) => foreign.map(({ cluster }) => cluster)));
    const title = [...new Set([id[row], name[row]])].map((text) => shorten(text, NAME_LENGTH));
    const means = [errors.expected_extra[row], errors.expected_missing[row]].map(fixed);
    return [title.join(' '), ...[size[row], parts.length, merged.size].map(String), ...means];
  });
  const heading = ['most wrong pairs', 'size', 'parts', 'merged with', 'extra', 'missing'];
  return rows.length > 0 ? columns([heading, ...rows]) : '';
}

function formatTree(metric: string, nodes: TreeNode[]): string {
  const rows = nodes.map(({ depth, label, rows: own, weight, value }) => [
    '. '.repeat(depth) + (shorten(label) || 'all'),
    String(own.length),
    formatValue(weight),
    fixed(value),
  ]);
  return columns([[`tree of ${metric}`, 'clusters', 'weight', 'mean'], ...rows]);
}

function formatDisparities(disparities: Disparities, { estimator }: ClusterFindings): string {
  const { feature, baseline, subgroups, hidden } = disparities;
  const cells = (label: string, measured: Measured, difference: string) => [
    shorten(label),
    String(measured.count),
    ...estimateCells(measured),
    difference,
  ];
  const all = [...subgroups, ...hidden];
  const rows = all
    .slice(0, WORST_SUBGROUPS)
    .map((group) => cells(group.label, group, fixed(group.difference)));
  const notes = [
    hidden.length > 0 &&
      `Without a std, for having one cluster, no pairs or a score of 0: ${counted(hidden.length, 'subgroup')}.`,
    all.length > rows.length &&
      `Not listed: ${counted(all.length - rows.length, 'subgroup')}; --json has all.`,
  ];
  const heading = [
    `${estimator} by ${shorten(feature)}`,
    'clusters',
    'estimate',
    'std',
    'difference',
  ];
  const table = columns([heading, cells('all', baseline, ''), ...rows]);
  return table + notes.map((note) => (note ? `  ${note}\n` : '')).join('');
}

function formatRecords(report: ClusterReport): string {
  const rows = recordErrors(report).map((row) => RECORD_COLUMNS.map((name) => String(row[name])));
  return columns([[...RECORD_COLUMNS], ...rows]);
}

function estimateCells(estimate: Estimate | undefined): string[] {
  return estimate ? [fixed(estimate.value), fixed(estimate.std)] : ['', ''];
}

function fixed(value: number | null): string {
  return value === null ? '-' : value.toFixed(3);
}
