import './overview.css';
import { appliesTo, CLASS_MEASURE } from '../../../evaluate/systemsTable';
import { counted } from '../../../util/strings';
import { isFiltered } from '../../filters';
import { HEADLINES } from '../../wording';
import { useBoard } from '../board';
import { Findings } from '../findings/Findings';
import { Notices, Problems } from '../Notices';
import { Page, Pending } from '../parts';
import { AllMeasures } from './AllMeasures';
import { Breakdown, ByClass } from './Breakdowns';
import { Candidates } from './Candidates';
import { Confusion } from './Confusion';
import { Causes, Gains, Outcomes } from './Counts';
import { Curve } from './Curve';
import { Labels } from './Labels';
import { Scores } from './Scores';
import { Systems } from './Systems';

export function Overview() {
  const { evaluation, run, isPartial, limitation } = useBoard();
  const { notices, systems } = evaluation;
  const headlines = HEADLINES.filter(({ measure }) =>
    systems.some(
      (system) => appliesTo(system, measure) && (measure !== CLASS_MEASURE || system.classesOnly),
    ),
  );
  const infos = notices.filter(({ severity }) => severity === 'info');
  return (
    <Page name="Overview">
      <Notices notices={notices.filter(({ severity }) => severity === 'warning')} />
      {limitation !== undefined && (
        <p class="notice warning" role="note">
          {limitation}
        </p>
      )}
      <Problems evaluation={evaluation} run={run} />
      {!(isPartial && limitation) && <Findings />}
      <div class="cards overview">
        <Systems />
        {headlines.map((headline, index) => (
          <Scores key={headline.measure} {...headline} isWide={index === 0} />
        ))}
      </div>
      <AllMeasures />
      {infos.length > 0 && (
        <details class="fold">
          <summary>{counted(infos.length, 'note')} on the scoring</summary>
          <Notices notices={infos} />
        </details>
      )}
      <ErrorCounts />
    </Page>
  );
}

function ErrorCounts() {
  const { view, names, change, isPartial, isPending } = useBoard();
  return (
    <>
      <h2 class="part">
        Errors of {names[view.system]}
        {isFiltered(view.filters) && !isPartial && (
          <span class="muted"> · counts follow the filters, and scores do not</span>
        )}
      </h2>
      <Outcomes />
      {isPartial ? (
        isPending && <Pending what="causes" />
      ) : (
        <>
          <div class="cards overview">
            <Causes />
            <ByClass />
            <Labels />
            <Candidates />
            <Curve />
          </div>
          <details
            class="fold"
            open={view.showsBreakdowns}
            onToggle={({ currentTarget }) => change({ showsBreakdowns: currentTarget.open })}
          >
            <summary>More breakdowns: by wording, document and class</summary>
            {view.showsBreakdowns && (
              <div class="cards overview">
                <Gains />
                <Breakdown of="document" />
                <Confusion />
              </div>
            )}
          </details>
        </>
      )}
    </>
  );
}
