import { RATIO_NAMES } from '../../../evaluate/measures/score';
import type { Evaluation, SystemReport } from '../../../evaluate/report';
import { appliesTo } from '../../../evaluate/systemsTable';
import { formatChange, formatScore } from '../../wording';
import { chooseSystem, useBoard } from '../board';
import { Card, RatioHeadings } from './parts';
import { ScoreButton, type ScoreProps } from './ScoreButton';

const SIGNIFICANCE = 0.05;

interface Props {
  title: string;
  measure: string;
  hint: string;
  isWide: boolean;
}

export function Scores({ title, measure, hint, isWide }: Props) {
  const { systems } = useBoard().evaluation;
  const f1 = (index: number) => systems[index].measures[measure].fscore;
  const ranked = [...systems.keys()]
    .filter((index) => appliesTo(systems[index], measure))
    .sort((a, b) => f1(b) - f1(a));
  const hasRivals = systems.length > 1;
  return (
    <Card
      title={title}
      hint={
        <>
          {hint} <code>{measure}</code>
        </>
      }
      isWide={isWide}
    >
      <table class="scores" aria-label={title}>
        <thead>
          <tr>
            <th scope="col">System</th>
            <RatioHeadings />
            <th scope="col" class="interval">
              {isWide ? '95% interval of F1' : '95% interval'}
            </th>
            {hasRivals && isWide && (
              <th scope="col" class="verdict">
                Against the best
              </th>
            )}
          </tr>
        </thead>
        <tbody>
          {ranked.map((system) => (
            <SystemRow
              key={system}
              title={title}
              measure={measure}
              isWide={isWide}
              system={system}
              best={ranked[0]}
            />
          ))}
        </tbody>
      </table>
      {isWide && (
        <p class="muted footnote">
          <span class="interval">
            The interval is where F1 would probably fall on other documents like these.
          </span>
          {hasRivals &&
            ' p is how often luck alone would give a gap this large; under 0.05 counts as clear.'}{' '}
          Choose a score to see the errors behind it.
        </p>
      )}
    </Card>
  );
}

interface RowProps extends Omit<Props, 'hint'> {
  /** Indexes into the evaluation's systems. */
  system: number;
  best: number;
}

function SystemRow({ title, measure, isWide, system, best }: RowProps) {
  const board = useBoard();
  const { evaluation, names, view, isPending } = board;
  const report = evaluation.systems[system];
  const hasRivals = evaluation.systems.length > 1;
  const tested =
    isPending && system !== best ? 'pending' : verdictOf(evaluation, measure, system, best);
  const verdict = hasRivals ? tested : undefined;
  const compare = () => chooseSystem(board, system, { tab: 'Compare', baseline: best });
  return (
    <tr class={hasRivals && system === view.system ? 'current' : undefined} title={verdict}>
      <th scope="row">
        <button class="plain" title={report.name} onClick={() => chooseSystem(board, system)}>
          {names[system]}
        </button>
      </th>
      {RATIO_NAMES.map((ratio) => (
        <ScoreCell key={ratio} title={title} measure={measure} ratio={ratio} system={system} />
      ))}
      <td class="interval">
        <Interval report={report} measure={measure} hasPlot={isWide} />
      </td>
      {hasRivals && isWide && (
        <td class="verdict">
          {system === best ? (
            verdict
          ) : (
            <button class="plain" onClick={compare}>
              {verdict}
            </button>
          )}
        </td>
      )}
    </tr>
  );
}

function verdictOf(evaluation: Evaluation, measure: string, system: number, best: number): string {
  if (system === best) {
    return 'Best';
  }
  const { systems, comparisons } = evaluation;
  const pair = [systems[system].name, systems[best].name];
  const p = comparisons?.find(
    (test) => test.measure === measure && pair.includes(test.first) && pair.includes(test.second),
  )?.differences.fscore.permutation.twoSided;
  if (p === undefined) {
    return 'Not tested';
  }
  const figure = p < 0.001 ? 'p < 0.001' : `p = ${p.toFixed(3)}`;
  return `${p < SIGNIFICANCE ? 'Clearly lower' : 'Could be luck'} (${figure.replaceAll(' ', '\u00a0')})`;
}

function ScoreCell(props: ScoreProps) {
  const { measure, ratio, system } = props;
  const { evaluation, previous } = useBoard();
  const { name, measures } = evaluation.systems[system];
  const value = measures[measure][ratio];
  const before = previous?.[name]?.[measure][ratio] ?? value;
  const original = evaluation.corrected?.original[name]?.[measure][ratio];
  return (
    <td>
      <ScoreButton {...props} class={`plain score ${ratio}`} />
      {before !== value && (
        <small title="Since the latest change">{formatChange(value - before)}</small>
      )}
      {original !== undefined && <small class="muted">original {formatScore(original)}</small>}
    </td>
  );
}

interface IntervalProps {
  report: SystemReport;
  measure: string;
  hasPlot: boolean;
}

function Interval({ report, measure, hasPlot }: IntervalProps) {
  const bounds = report.intervals?.[measure]?.fscore[95];
  if (useBoard().isPending) {
    return <em class="muted">pending</em>;
  }
  if (!bounds) {
    return null;
  }
  const [low, high] = bounds;
  return (
    <div>
      {hasPlot && (
        <span class="axis" title="From 0 to 1">
          <span class="range" style={{ left: `${low * 100}%`, width: `${(high - low) * 100}%` }} />
          <span class="point" style={{ left: `${report.measures[measure].fscore * 100}%` }} />
        </span>
      )}
      <span class="muted">
        {formatScore(low)}–{formatScore(high)}
      </span>
    </div>
  );
}
