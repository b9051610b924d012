import type { Case } from '../../../evaluate/causes/types';
import type {
  ClusterData,
  ClusterReport,
  MentionRows,
  MentionTarget,
} from '../../../evaluate/clusters/report';
import type { SystemReport } from '../../../evaluate/report';
import { spansKey } from '../../../text/span';
import { hasFault } from '../../filters';
import type { ClusterErrorKind, Noun } from './wording';

/** The data for the Clusters, Tree and Disparities views, with callbacks that list the errors. */
export interface Source {
  report: ClusterReport;
  noun: Noun;
  /** The true clusters with at least one record that passes the filters. */
  clusters: number[];
  isFiltered: boolean;
  showRecords: (label: string, records: number[]) => void;
  /** Lists the errors among these records. For plain tables it lists all of the records. */
  showErrors: (label: string, records: number[]) => void;
  /** Absent for plain tables of records. */
  mentions?: {
    /** Rows that fail the filters have null targets. */
    rows: MentionRows;
    showErrors: (label: string, rows: number[], target: MentionTarget) => void;
    showMissed: (cluster: number) => void;
  };
}

/** Returns undefined if the system was evaluated without causes or clusters. */
export function sourceOfSystem(
  { cases, clusters: report, mentionRows }: SystemReport,
  passes: (caseIndex: number) => boolean,
  showCases: (label: string, caseIndexes: number[]) => void,
): Source | undefined {
  if (!cases || !report || !mentionRows) {
    return undefined;
  }
  const passing = [...cases.keys()].filter(passes);
  const caseAt = casesBySpan(cases, passing);
  const casesOf = (spanKeys: string[]) =>
    [...new Set(spanKeys.flatMap((key) => caseAt.get(key) ?? []))].sort((a, b) => a - b);
  const casesOfRecords = (records: number[]) => casesOf(records.map((at) => report.records.id[at]));
  const isWrong = (index: number) => hasFault(cases[index]);
  // If there are no errors, list the correct mentions instead.
  const show = (label: string, errors: number[], all: number[]) =>
    errors.length > 0 ? showCases(label, errors) : showCases(`${label} (no errors)`, all);
  const kept = new Set(report.records.cluster.filter((_, at) => caseAt.has(report.records.id[at])));
  const rows = withoutRows(mentionRows, (row) => !caseAt.has(mentionRows.spanKey[row]));
  const casesOfRows = (own: number[]) => casesOf(own.map((row) => rows.spanKey[row]));
  return {
    report,
    noun: 'mention',
    clusters: [...report.clusters.id.keys()].filter((cluster) => kept.has(cluster)),
    isFiltered: passing.length < cases.length,
    showRecords: (label, records) => showCases(label, casesOfRecords(records)),
    showErrors(label, records) {
      const all = casesOfRecords(records);
      show(label, all.filter(isWrong), all);
    },
    mentions: {
      rows,
      showErrors(label, own, target) {
        const errors = own.filter((row) => rows.targets[target][row] === 1);
        show(label, casesOfRows(errors), casesOfRows(own));
      },
      showMissed(cluster) {
        const { id, name } = report.clusters;
        const missedOf = (link: string) => passing.filter((at) => cases[at].missedLink === link);
        // A case does not record its gold NIL cluster, so list all missed NIL mentions.
        if (id[cluster].startsWith('NIL') && missedOf(id[cluster]).length === 0) {
          showCases('Missed: all NIL mentions', missedOf(''));
        } else {
          showCases(`Missed: ${name[cluster]}`, missedOf(id[cluster]));
        }
      },
    },
  };
}

export function sourceOfTables(report: ClusterReport, showRecords: Source['showRecords']): Source {
  const clusters = [...report.clusters.id.keys()];
  return {
    report,
    noun: 'record',
    clusters,
    isFiltered: false,
    showRecords,
    showErrors: showRecords,
  };
}

/** Indexes cases by `spanKey`. A shifted case is indexed under the spans of both sides. */
function casesBySpan(cases: Case[], indexes: number[]): Map<string, number> {
  const caseAt = new Map<string, number>();
  for (const index of indexes) {
    const { gold, system, documentId, misplaced } = cases[index];
    for (const answer of [gold, system]) {
      if (answer && !misplaced) {
        caseAt.set(`${spansKey(answer.spans)} ${documentId}`, index);
      }
    }
  }
  return caseAt;
}

function withoutRows(rows: MentionRows, isLeftOut: (row: number) => boolean): MentionRows {
  const targets = Object.entries(rows.targets).map(([name, values]) => [
    name,
    values.map((value, row) => (isLeftOut(row) ? null : value)),
  ]);
  return { ...rows, targets: Object.fromEntries(targets) as MentionRows['targets'] };
}

/** Returns the records whose true and predicted clusters pass a test. */
export function recordsWhere(
  { records }: ClusterData,
  accepts: (cluster: number | null, predicted: number) => boolean,
): number[] {
  return [...records.id.keys()].filter((at) => accepts(records.cluster[at], records.predicted[at]));
}

/**
 * Returns the records involved in splits or merges of these true clusters. If there are none,
 * returns the clusters' own records.
 */
function recordsBehind(data: ClusterData, clusters: number[], fault: ClusterErrorKind): number[] {
  const { overlaps, predicted } = data;
  const chosen = new Set<number | null>(clusters);
  const isSplit = (cluster: number) => data.clusters.errors.count_missing[cluster] > 0;
  const split = new Set<number | null>(fault === 'merged' ? [] : clusters.filter(isSplit));
  const isMerged = (holder: number, row: number) =>
    chosen.has(overlaps.cluster[row]) && overlaps.shared[row] < predicted.size[holder];
  const merged = new Set(fault === 'split' ? [] : overlaps.predicted.filter(isMerged));
  const records = recordsWhere(data, (cluster, holder) => split.has(cluster) || merged.has(holder));
  return records.length > 0 ? records : recordsWhere(data, (cluster) => chosen.has(cluster));
}

/** Lists the errors behind the splits or merges of these true clusters. */
export function showClusterErrors(
  source: Source,
  label: string,
  clusters: number[],
  fault: ClusterErrorKind,
): void {
  source.showErrors(label, recordsBehind(source.report, clusters, fault));
}
