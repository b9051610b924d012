import type { Estimate, Metric } from '../../../evaluate/clusters/report';
import { formatScore } from '../../wording';
import { weightingOf } from './analysis';
import type { ViewProps } from './controls';
import { showClusterErrors } from './source';
import type { ClusterErrorKind } from './wording';

const FAMILIES: Record<string, [heading: string, metric: Metric, fault: ClusterErrorKind][]> = {
  Pairwise: [
    ['Precision', 'pairwise_precision', 'merged'],
    ['Recall', 'pairwise_recall', 'split'],
    ['F', 'pairwise_f', 'either'],
  ],
  'B-cubed': [
    ['Precision', 'b_cubed_precision', 'merged'],
    ['Recall', 'b_cubed_recall', 'split'],
    ['F', 'b_cubed_f', 'either'],
  ],
  Cluster: [
    ['Precision', 'cluster_precision', 'either'],
    ['Recall', 'cluster_recall', 'either'],
    ['F', 'cluster_f', 'either'],
  ],
};

export function ClusterScores({ source, choices }: ViewProps) {
  const { report, noun } = source;
  const estimates: Partial<Record<Metric, Estimate>> =
    report.estimators[weightingOf(source, choices)] ?? {};
  const estimateHint =
    `Takes the true clusters for a sample, and counts ${noun}s that are only predicted as merged in. ` +
    'With one standard deviation.';
  return (
    <div class="analysis-scores">
      {Object.entries(FAMILIES).map(([family, members]) => {
        const cells = (textOf: (metric: Metric) => string | undefined) =>
          members.map(([heading, metric, fault]) => {
            const text = textOf(metric);
            const show = () =>
              showClusterErrors(source, `${family} ${heading}`, source.clusters, fault);
            return <td key={metric}>{text ? <button onClick={show}>{text}</button> : '–'}</td>;
          });
        return (
          <table key={family} aria-label={family}>
            <thead>
              <tr>
                <th scope="col">{family}</th>
                {members.map(([heading, metric]) => (
                  <th key={metric} scope="col" title={metric}>
                    {heading}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              <tr>
                <th scope="row" title={`On the ${noun}s that both sides have`}>
                  Measured
                </th>
                {cells((metric) => formatScore(report.metrics[metric]))}
              </tr>
              <tr>
                <th scope="row" title={estimateHint}>
                  Estimated
                </th>
                {cells((metric) => estimates[metric] && formatEstimate(estimates[metric]))}
              </tr>
            </tbody>
          </table>
        );
      })}
    </div>
  );
}

function formatEstimate({ value, std }: Estimate): string {
  return std === null ? formatScore(value) : `${formatScore(value)} ±${formatScore(std)}`;
}
