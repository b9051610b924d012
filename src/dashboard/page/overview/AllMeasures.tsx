import { useState } from 'preact/hooks';
import { RATIO_NAMES } from '../../../evaluate/measures/score';
import { whatIsBehind } from '../../behindScores';
import { formatScore, type Ratio } from '../../wording';
import { useBoard } from '../board';
import { type Choices, parseChoices } from '../analysis/choices';
import { RatioHeadings } from './parts';
import { ScoreButton } from './ScoreButton';

export function AllMeasures() {
  const { system, names, view } = useBoard();
  const [isOpen, setOpen] = useState(false);
  return (
    <details class="fold" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>All measures of {names[view.system]}</summary>
      {isOpen && (
        <table aria-label="All measures">
          <thead>
            <tr>
              <th scope="col">Measure</th>
              <RatioHeadings />
            </tr>
          </thead>
          <tbody>
            {Object.keys(system.measures).map((measure) => (
              <tr key={measure}>
                <th scope="row">{measure}</th>
                {RATIO_NAMES.map((ratio) => (
                  <td key={ratio}>
                    <Value measure={measure} ratio={ratio} />
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </details>
  );
}

/** Merges lower a clustering's precision, and splits lower its recall. */
const CLUSTERS_BEHIND: Record<Ratio, { sortBy: Choices['sortBy']; hint: string }> = {
  precision: { sortBy: 'count_extra', hint: 'Show the clusters, the most merged first' },
  recall: { sortBy: 'count_missing', hint: 'Show the clusters, the most split first' },
  fscore: { sortBy: 'error_indicator', hint: 'Show the clusters, the wrong ones first' },
};

function Value({ measure, ratio }: { measure: string; ratio: Ratio }) {
  const { system, view, change, isPending } = useBoard();
  const behind = whatIsBehind(measure);
  if (behind === 'cases') {
    return (
      <ScoreButton
        title={measure}
        measure={measure}
        ratio={ratio}
        system={view.system}
        class="plain"
      />
    );
  }
  const score = formatScore(system.measures[measure][ratio]);
  if (behind === undefined) {
    return <>{score}</>;
  }
  if (isPending) {
    return <em class="muted">pending</em>;
  }
  const { sortBy, hint } = CLUSTERS_BEHIND[ratio];
  const showClusters = () => {
    const kept = parseChoices(view.gathered.Clusters);
    const choices: Choices = { ...kept, sortBy, descending: true, search: '', cluster: undefined };
    change({ tab: 'Clusters', filters: {}, gathered: { ...view.gathered, Clusters: choices } });
  };
  return (
    <button class="plain" title={hint} onClick={showClusters}>
      {score}
    </button>
  );
}
