import { casesBehind } from '../../behindScores';
import { formatCount, formatScore, type Ratio } from '../../wording';
import { useBoard } from '../board';

export interface ScoreProps {
  /** The measure's name in the label of the drill-down filter. */
  title: string;
  measure: string;
  ratio: Ratio;
  /** An index into the evaluation's systems. */
  system: number;
}

/** Shows a system's precision, recall or F1. A click lists the errors that lower it. */
export function ScoreButton(props: ScoreProps & { class: string }) {
  const { title, measure, ratio, system } = props;
  const { evaluation, showCases } = useBoard();
  const { measures, cases = [] } = evaluation.systems[system];
  const { ptp, fp, rtp, fn, [ratio]: value } = measures[measure];
  const counts = {
    precision: `${formatCount(ptp)} of the system's ${formatCount(ptp + fp)} are right`,
    recall: `${formatCount(rtp)} of the gold's ${formatCount(rtp + fn)} are found`,
    fscore: `${formatCount(fp)} wrong and ${formatCount(fn)} not found`,
  };
  const label = `${title}: errors behind ${ratio === 'fscore' ? 'F1' : ratio}`;
  return (
    <button
      class={props.class}
      title={counts[ratio]}
      onClick={() => showCases(label, casesBehind(cases, measure, ratio), system)}
    >
      {formatScore(value)}
    </button>
  );
}
