import { useMemo } from 'preact/hooks';
import type { ErrorMetric } from '../../../evaluate/clusters/report';
import { counted } from '../../../util/strings';
import { Empty } from '../parts';
import type { Choices } from './choices';
import { idBeside, listClusters } from './clusterList';
import { ClusterParts } from './ClusterParts';
import { ClusterScores } from './ClusterScores';
import { NoRows, type ViewProps, WeightingChoice } from './controls';
import { type Column, Grid } from './Grid';
import { recordsWhere, showClusterErrors, type Source } from './source';
import { ERROR_METRIC_WORDS, formatAmount, formatMetric } from './wording';

/**
 * Lists the true clusters with their errors, and shows how the selected one was split or merged.
 */
export function Clusters(props: ViewProps) {
  const { source, choices, choose } = props;
  const { search, sortBy, descending } = choices;
  const { clusters } = source.report;
  const listed = useMemo(
    () => listClusters(clusters, source.clusters, { search, sortBy, descending }),
    [source, search, sortBy, descending],
  );
  if (source.clusters.length === 0) {
    return <NoRows source={source} noun="cluster" />;
  }
  const activeRow = Math.max(
    0,
    listed.findIndex((cluster) => clusters.id[cluster] === choices.cluster),
  );
  const wrong = listed.filter((cluster) => clusters.errors.error_indicator[cluster] > 0);
  const onSort = (key: string) =>
    choose({
      sortBy: key as Choices['sortBy'],
      descending: key === sortBy ? !descending : key !== 'name',
      cluster: undefined,
    });
  return (
    <>
      <ClusterScores {...props} />
      <div class="analysis-toolbar">
        <input
          type="search"
          aria-label="Search clusters"
          placeholder="Search clusters by name or id"
          value={search}
          onInput={({ currentTarget }) => choose({ search: currentTarget.value })}
        />
        <p class="analysis-count" role="status">
          {counted(listed.length, 'true cluster')}
          {wrong.length > 0 && ', '}
          {wrong.length > 0 && (
            <button onClick={() => showClusterErrors(source, 'Wrong clusters', wrong, 'either')}>
              {formatAmount(wrong.length)} wrong
            </button>
          )}
        </p>
        <WeightingChoice {...props} />
      </div>
      {listed.length === 0 ? (
        <Empty title="No cluster matches">
          Search for a part of a name or an id, or clear the search.
        </Empty>
      ) : (
        <div class="analysis-clusters">
          <Grid
            label="True clusters. Enter lists the errors behind a cell."
            columns={columnsOf(source)}
            items={listed}
            activeRow={activeRow}
            onActivate={(row) => choose({ cluster: clusters.id[listed[row]] })}
            sort={{ key: sortBy, descending, onSort }}
          />
          <ClusterParts key={listed[activeRow]} source={source} cluster={listed[activeRow]} />
        </div>
      )}
      <Notes source={source} />
    </>
  );
}

function Notes({ source }: { source: Source }) {
  const filtered =
    'The filters choose which clusters are listed. Their numbers and the scores count all mentions.';
  const oneSided =
    'A missed mention stands alone here. Spurious ones count as merged in, except in the measured scores.';
  const notes = source.mentions
    ? [oneSided, ...(source.isFiltered ? [filtered] : [])]
    : source.report.notes;
  return <p class="analysis-note">{notes.join(' ')}</p>;
}

function columnsOf(source: Source): Column[] {
  const { report, mentions, noun } = source;
  const { name, size, unpredicted } = report.clusters;
  const nameColumn: Column = {
    key: 'name',
    heading: 'True cluster',
    isText: true,
    text: (cluster) => name[cluster],
    detail: (cluster) => idBeside(report.clusters, cluster),
    action: (cluster) => () => showClusterErrors(source, name[cluster], [cluster], 'either'),
  };
  const sizeColumn: Column = {
    key: 'size',
    heading: 'Size',
    tooltip: `How many of its ${noun}s are scored (size)`,
    text: (cluster) => formatAmount(size[cluster]),
    action: (cluster) => () =>
      source.showRecords(
        name[cluster],
        recordsWhere(report, (own) => own === cluster),
      ),
  };
  const missedColumn: Column = {
    key: 'unpredicted',
    heading: 'Missed',
    tooltip: `How many of its ${noun}s lack a prediction (unpredicted)`,
    text: (cluster) => formatAmount(unpredicted[cluster]),
    action: (cluster) =>
      mentions && unpredicted[cluster] > 0 ? () => mentions.showMissed(cluster) : undefined,
  };
  const metrics = Object.keys(ERROR_METRIC_WORDS) as ErrorMetric[];
  return [nameColumn, sizeColumn, missedColumn, ...metrics.map((one) => metricColumn(source, one))];
}

function metricColumn(source: Source, metric: ErrorMetric): Column {
  const { name, errors } = source.report.clusters;
  const { title, heading, description, fault } = ERROR_METRIC_WORDS[metric];
  const counts = {
    merged: errors.count_extra,
    split: errors.count_missing,
    either: errors.error_indicator,
  };
  const group = { merged: 'Merged in', split: 'Split off', either: undefined }[fault];
  const yesOrNo = (value: number) => (value > 0 ? 'yes' : 'no');
  return {
    key: metric,
    heading,
    group: metric.startsWith('splitting_entropy') ? 'Parts' : group,
    tooltip: `${description} (${metric})`,
    text(cluster) {
      const value = errors[metric][cluster];
      return metric === 'error_indicator' ? yesOrNo(value) : formatMetric(metric, value);
    },
    action: (cluster) =>
      counts[fault][cluster] > 0
        ? () => showClusterErrors(source, `${title}: ${name[cluster]}`, [cluster], fault)
        : undefined,
  };
}
