import { RATIO_NAMES } from '../../../evaluate/measures/score';
import type { Evaluation, SystemReport } from '../../../evaluate/report';
import { casesBehind } from '../../behindScores';
import { formatChange, formatCount, formatScore, RATIO_TITLES, type Ratio } from '../../wording';
import { chooseSystem, useBoard } from '../board';
import { Card } from '../parts';

const SIGNIFICANCE = 0.05;

interface Props {
  title: string;
  measure: string;
  hint: string;
  isWide: boolean;
}

export function Scores({ title, measure, hint, isWide }: Props) {
  const board = useBoard();
  const { evaluation, names, view } = board;
  const { systems } = evaluation;
  const f1 = (index: number) => systems[index].measures[measure].fscore;
  const ranked = [...systems.keys()].sort((a, b) => f1(b) - f1(a));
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
            {RATIO_NAMES.map((ratio) => (
              <th key={ratio} scope="col">
                {RATIO_TITLES[ratio]}
              </th>
            ))}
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
          {ranked.map((index) => {
            const verdict = hasRivals
              ? verdictOf(evaluation, measure, index, ranked[0])
              : undefined;
            return (
              <tr
                key={index}
                class={hasRivals && index === view.system ? 'current' : undefined}
                title={verdict}
              >
                <th scope="row">
                  <button
                    class="plain"
                    title={systems[index].name}
                    onClick={() => chooseSystem(board, index)}
                  >
                    {names[index]}
                  </button>
                </th>
                {RATIO_NAMES.map((ratio) => (
                  <ScoreCell
                    key={ratio}
                    title={title}
                    measure={measure}
                    index={index}
                    ratio={ratio}
                  />
                ))}
                <td class="interval">
                  <Interval system={systems[index]} measure={measure} hasPlot={isWide} />
                </td>
                {hasRivals && isWide && (
                  <td class="verdict">
                    {index === ranked[0] ? (
                      verdict
                    ) : (
                      <button
                        class="plain"
                        onClick={() =>
                          chooseSystem(board, index, { tab: 'Compare', baseline: ranked[0] })
                        }
                      >
                        {verdict}
                      </button>
                    )}
                  </td>
                )}
              </tr>
            );
          })}
        </tbody>
      </table>
      {isWide && (
        <p class="muted footnote">
          The interval is where F1 would probably fall on other documents like these.
          {hasRivals &&
            ' p is how often luck alone would give a gap this large; under 0.05 counts as clear.'}{' '}
          Choose a score to see the errors behind it.
        </p>
      )}
    </Card>
  );
}

function verdictOf(
  { systems, comparisons }: Evaluation,
  measure: string,
  index: number,
  best: number,
) {
  if (index === best) {
    return 'Best';
  }
  const pair = [systems[index].name, systems[best].name];
  const p = comparisons?.find(
    (test) => test.measure === measure && pair.includes(test.first) && pair.includes(test.second),
  )?.differences.fscore.permutation.twoSided;
  if (p === undefined) {
    return 'Not tested';
  }
  const figure = p < 0.001 ? 'p < 0.001' : `p = ${p.toFixed(3)}`;
  return `${p < SIGNIFICANCE ? 'Clearly lower' : 'Could be luck'} (${figure.replaceAll(' ', '\u00a0')})`;
}

type ScoreProps = Pick<Props, 'title' | 'measure'> & { index: number; ratio: Ratio };

function ScoreCell({ title, measure, index, ratio }: ScoreProps) {
  const { evaluation, previous } = useBoard();
  const { name, measures } = evaluation.systems[index];
  const value = measures[measure][ratio];
  const before = previous?.[name]?.[measure][ratio] ?? value;
  const original = evaluation.corrected?.original[name]?.[measure][ratio];
  return (
    <td>
      <ScoreButton {...{ title, measure, index, ratio }} class={`plain score ${ratio}`} />
      {before !== value && (
        <small title="Since the latest change">{formatChange(value - before)}</small>
      )}
      {original !== undefined && <small class="muted">original {formatScore(original)}</small>}
    </td>
  );
}

/** One ratio of one system, which lists the errors that lower it. */
export function ScoreButton({
  title,
  measure,
  index,
  ratio,
  class: look,
}: ScoreProps & { class: string }) {
  const { evaluation, showCases } = useBoard();
  const { measures, cases = [] } = evaluation.systems[index];
  const { ptp, fp, rtp, fn, [ratio]: value } = measures[measure];
  const counts = {
    precision: `${formatCount(ptp)} of the system's ${formatCount(ptp + fp)} are right`,
    recall: `${formatCount(rtp)} of the gold's ${formatCount(rtp + fn)} are found`,
    fscore: `${formatCount(fp)} wrong and ${formatCount(fn)} not found`,
  };
  const label = `${title}: errors behind ${ratio === 'fscore' ? 'F1' : ratio}`;
  return (
    <button
      class={look}
      title={counts[ratio]}
      onClick={() => showCases(label, casesBehind(cases, measure, ratio), index)}
    >
      {formatScore(value)}
    </button>
  );
}

function Interval({
  system,
  measure,
  hasPlot,
}: {
  system: SystemReport;
  measure: string;
  hasPlot: boolean;
}) {
  const bounds = system.intervals?.[measure]?.fscore[95];
  if (!bounds) {
    return null;
  }
  const [low, high] = bounds;
  return (
    <div>
      {hasPlot && (
        <span class="axis" title="From 0 to 1">
          <span class="range" style={{ left: `${low * 100}%`, width: `${(high - low) * 100}%` }} />
          <span class="point" style={{ left: `${system.measures[measure].fscore * 100}%` }} />
        </span>
      )}
      <span class="muted">
        {formatScore(low)}–{formatScore(high)}
      </span>
    </div>
  );
}
