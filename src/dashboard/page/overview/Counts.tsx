import { useMemo } from 'preact/hooks';
import { countCauses } from '../../../evaluate/causes/counts';
import { CAUSE_CLASSES, outcomesOf } from '../../../evaluate/causes/types';
import { OUTCOMES, type Outcome } from '../../../evaluate/outcomes';
import { groupBy } from '../../../util/collections';
import { caseTest, causeKey, listedCases } from '../../filters';
import { topGains, type Gain } from '../../gains';
import {
  formatChange,
  formatCount,
  mainMeasureOf,
  OUTCOME_HINTS,
  outcomeName,
} from '../../wording';
import { useBoard } from '../board';
import { useFirst } from '../hooks';
import { Card, RankedRow } from './parts';

// Counts the outcomes. The outcome filter is ignored here, so other outcomes can still be chosen.

export function Outcomes() {
  const { cases, view, system, showErrors, isPartial } = useBoard();
  const { filters } = view;
  const found = useMemo(() => {
    const passing = cases.filter(caseTest({ ...filters, outcomes: undefined }));
    return groupBy(passing.flatMap(outcomesOf), (outcome) => outcome);
  }, [cases, filters]);
  const countOf = (outcome: Outcome) =>
    isPartial ? system.outcomes[outcome] : (found.get(outcome)?.length ?? 0);
  const applies = (outcome: Outcome) =>
    !system.classesOnly || !outcome.includes('link') || countOf(outcome) > 0;
  const show = (outcome: Outcome) => showErrors({ ...filters, outcomes: [outcome] });
  return (
    <section>
      <div class="shares" aria-hidden="true">
        {OUTCOMES.filter(countOf).map((outcome) => (
          <span
            key={outcome}
            data-outcome={outcome}
            title={`${outcomeName(outcome, system)}: ${formatCount(countOf(outcome))}`}
            style={{ flexGrow: countOf(outcome) }}
            onClick={() => show(outcome)}
          />
        ))}
      </div>
      <div class="tallies" role="group" aria-label="Outcomes">
        {OUTCOMES.filter(applies).map((outcome) => (
          <button
            key={outcome}
            data-outcome={outcome}
            title={OUTCOME_HINTS[outcome]}
            onClick={() => show(outcome)}
          >
            <span class="tally">{formatCount(countOf(outcome))}</span>{' '}
            <span class="outcome">{outcomeName(outcome, system)}</span>
          </button>
        ))}
      </div>
    </section>
  );
}

export function Gains() {
  const { cases, view, system, showCases } = useBoard();
  const { measure, figure } = mainMeasureOf(system);
  const groups = useMemo(
    () => topGains(cases, listedCases(cases, view.filters), system.measures[measure]),
    [cases, view.filters, system],
  );
  const titleOf = ({ grouping, label }: Gain) => (grouping === 'text' ? `“${label}”` : label);
  if (system.classesOnly) {
    // The gains are those of links.
    return null;
  }
  return (
    <Card
      title="Most to gain"
      hint={`The rise in ${figure} if these errors were right. They may overlap.`}
    >
      {groups.length === 0 && <p>No error here lowers {figure}.</p>}
      {groups.map((group) => (
        <RankedRow
          key={group.grouping + group.label}
          share={group.gain / groups[0].gain}
          figure={formatChange(group.gain)}
          title={titleOf(group)}
          onClick={() => showCases(titleOf(group), group.indexes)}
        >
          {titleOf(group)} <span class="muted">× {formatCount(group.indexes.length)}</span>
        </RankedRow>
      ))}
    </Card>
  );
}

export function Causes() {
  const { cases, view, showErrors } = useBoard();
  const { filters } = view;
  const { counts, confirmed } = useMemo(() => {
    const passing = cases.filter(caseTest({ ...filters, cause: undefined }));
    return {
      counts: countCauses(passing).byName,
      confirmed: passing.filter(({ cause }) => cause?.confirmed).length,
    };
  }, [cases, filters]);
  const [shown, more] = useFirst(counts, 8);
  return (
    <Card
      title="Causes"
      hint={`Suggested by rules until you confirm them. ${formatCount(confirmed)} confirmed.`}
    >
      {counts.length === 0 && <p>No errors to explain.</p>}
      {shown.map((cause) => (
        <RankedRow
          key={causeKey(cause)}
          share={cause.count / counts[0].count}
          figure={formatCount(cause.count)}
          title={CAUSE_CLASSES[cause.class].description}
          onClick={() => showErrors({ ...filters, cause: causeKey(cause) })}
        >
          {cause.name} <span class="muted">· {CAUSE_CLASSES[cause.class].title}</span>
        </RankedRow>
      ))}
      {more}
    </Card>
  );
}
