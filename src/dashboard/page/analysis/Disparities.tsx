import { useMemo, useState } from 'preact/hooks';
import type { Measured, Subgroup } from '../../../evaluate/clusters/disparities';
import { counted } from '../../../util/strings';
import { Empty } from '../parts';
import { analyzeDisparities, type DisparityAnalysis } from './analysis';
import {
  NoRows,
  optionsOf,
  RowChoices,
  Select,
  SmallestGroupChoice,
  type ViewProps,
  WeightingChoice,
} from './controls';
import { listSubgroups, verdictOf } from './subgroupList';
import { ESTIMATOR_WORDS, featureDescription, formatAmount } from './wording';

const ROWS_AT_ONCE = 15;
const TICKS = [0, 0.25, 0.5, 0.75, 1];

/** Compares the error rate or score of each subgroup with the overall value. */
export function Disparities(props: ViewProps) {
  const { source, choices, choose } = props;
  const analysis = useMemo(() => analyzeDisparities(source, choices), [source, choices]);
  const { featureNames, noun } = analysis;
  const titleOf = (name: string) => {
    const description = featureDescription(name, source.noun);
    return description === undefined ? name : `${name} – ${description}`;
  };
  return (
    <>
      <div class="analysis-toolbar">
        <RowChoices {...props}>
          <Select
            label="Metric"
            value={choices.estimator}
            options={optionsOf(ESTIMATOR_WORDS)}
            onChange={(estimator) => choose({ estimator })}
          />
        </RowChoices>
        <Select<string | undefined>
          label="Feature"
          value={featureNames.find((name) => name === choices.feature)}
          options={[
            [undefined, 'All features'],
            ...featureNames.map((name) => [name, titleOf(name)] as const),
          ]}
          onChange={(feature) => choose({ feature })}
        />
        <SmallestGroupChoice value={analysis.smallestGroup} choose={choose} />
        {noun === 'cluster' && <WeightingChoice {...props} />}
      </div>
      {analysis.rows.length === 0 ? (
        <NoRows source={source} noun={noun} />
      ) : (
        <Comparison analysis={analysis} />
      )}
    </>
  );
}

function Comparison({ analysis }: { analysis: DisparityAnalysis }) {
  const { shown, hidden } = useMemo(() => listSubgroups(analysis), [analysis]);
  const bars = analysis.noun === 'mention' ? '95% intervals' : 'one standard deviation each way';
  return (
    <>
      <p class="analysis-note">
        {analysis.description}. Error bars are {bars}. Among many subgroups, some differ by chance.
      </p>
      {shown.length > 0 ? (
        <Subgroups analysis={analysis} subgroups={shown} withWhole />
      ) : (
        <Empty title="No subgroup can be compared">
          All are hidden, for the reasons below. Allow smaller groups, or choose another feature or
          metric.
        </Empty>
      )}
      {hidden.map(({ reason, subgroups }) => (
        <details key={reason} class="analysis-hidden">
          <summary>
            Hidden: {counted(subgroups.length, 'subgroup')} {reason}
          </summary>
          <Subgroups analysis={analysis} subgroups={subgroups} />
        </details>
      ))}
    </>
  );
}

interface SubgroupsProps {
  analysis: DisparityAnalysis;
  subgroups: Subgroup[];
  withWhole?: boolean;
}

function Subgroups({ analysis, subgroups, withWhole }: SubgroupsProps) {
  const { noun, title, byFeature, worst, rows } = analysis;
  const [limit, setLimit] = useState(ROWS_AT_ONCE);
  const { baseline } = byFeature[0];
  const whole = baseline.value ?? 0;
  const all = { ...baseline, label: `All ${noun}s`, rows, difference: null };
  return (
    <>
      <table
        class="analysis-subgroups"
        aria-label={withWhole ? 'Subgroups, worst first' : 'Hidden subgroups'}
      >
        <thead>
          <tr>
            <th scope="col">Subgroup</th>
            <th scope="col">{noun === 'mention' ? 'Mentions' : 'Clusters'}</th>
            <th scope="col">{title}</th>
            <th scope="col">Difference</th>
            <th scope="col">
              <div class="analysis-axis">
                {TICKS.map((tick) => (
                  <span key={tick} style={{ left: placeOf(tick) }}>
                    {noun === 'mention' ? `${100 * tick}%` : tick}
                  </span>
                ))}
              </div>
            </th>
          </tr>
        </thead>
        <tbody>
          {withWhole && <Row analysis={analysis} group={all} whole={whole} verdict="whole" />}
          {subgroups.slice(0, limit).map((group, index) => (
            <Row
              key={index}
              analysis={analysis}
              group={group}
              whole={whole}
              verdict={verdictOf(group, whole, worst)}
            />
          ))}
        </tbody>
      </table>
      <p class="analysis-key">
        {subgroups.length > limit && (
          <button onClick={() => setLimit(limit * 4)}>
            Show more ({formatAmount(subgroups.length - limit)} left)
          </button>
        )}
        {withWhole && (
          <>
            <span data-verdict="worse">Worse than the whole</span>
            <span data-verdict="better">Better</span>
            <span data-verdict="unclear">Within the error bar</span>
          </>
        )}
      </p>
    </>
  );
}

interface RowProps {
  analysis: DisparityAnalysis;
  group: Measured & Pick<Subgroup, 'label' | 'rows' | 'difference'>;
  whole: number;
  verdict: ReturnType<typeof verdictOf> | 'whole';
}

function Row({ analysis, group, whole, verdict }: RowProps) {
  const { format, show } = analysis;
  const { label, count, value, difference, interval } = group;
  // The difference of two percentages is shown in percentage points.
  const signed = (amount: number) =>
    `${amount < 0 ? '−' : '+'}${format(Math.abs(amount)).replace('%', ' pt')}`;
  const range = interval ? `Error bar from ${interval.map(format).join(' to ')}` : 'No error bar';
  return (
    // The button's click event bubbles to the row, also when the keyboard triggers it.
    <tr data-verdict={verdict} onClick={count > 0 ? () => show(label, group.rows) : undefined}>
      <th scope="row">{count > 0 ? <button>{label}</button> : label}</th>
      <td>{formatAmount(count)}</td>
      <td>{value === null ? '–' : format(value)}</td>
      <td>{difference !== null && signed(difference)}</td>
      <td>
        {value !== null && (
          <div class="analysis-plot" role="img" aria-label={range} title={range}>
            <span class="analysis-whole" style={{ left: placeOf(whole) }} />
            <span class="analysis-gap" style={stretch(value, whole)} />
            {interval && <span class="analysis-whisker" style={stretch(...interval)} />}
            <span class="analysis-dot" style={{ left: placeOf(value) }} />
          </div>
        )}
      </td>
    </tr>
  );
}

/** Converts a value to a CSS position. Clamped, because an error bar can extend beyond the axis. */
function placeOf(value: number): string {
  return `${100 * Math.max(0, Math.min(1, value))}%`;
}

function stretch(a: number, b: number) {
  return { left: placeOf(Math.min(a, b)), right: placeOf(1 - Math.max(a, b)) };
}
