import { useRef, useState } from 'preact/hooks';
import { RATIO_NAMES } from '../../../evaluate/measures/score';
import type { CurvePoint } from '../../../evaluate/statistics/curve';
import { positionsOf } from '../../filters';
import { formatConfidence, formatScore, RATIO_TITLES } from '../../wording';
import { useBoard } from '../board';
import { useSize } from '../hooks';
import { Card } from './parts';

const HEIGHT = 170;
const MARGIN = { left: 28, right: 8, top: 8, bottom: 20 };

export function Curve() {
  const { curve = [], name } = useBoard().system;
  return curve.length > 1 ? <Thresholds key={name} points={curve.toReversed()} /> : null;
}

/** `points` must be sorted from the lowest threshold to the highest. */
function Thresholds({ points }: { points: CurvePoint[] }) {
  const { cases, showCases } = useBoard();
  const [picked, pick] = useState<number>();
  const best = points.reduce((a, b) => (b.fscore > a.fscore ? b : a));
  const point = (picked === undefined ? undefined : points.at(picked)) ?? best;
  const showDropped = () =>
    showCases(
      `Links scored under ${formatConfidence(point.threshold)}`,
      positionsOf(
        cases,
        ({ system, confidence = Infinity }) =>
          system?.kind === 'concepts' && confidence < point.threshold,
      ),
    );
  return (
    <Card
      title="Threshold"
      hint={`If links under a score were dropped. F1 is best, at ${formatScore(best.fscore)}, from ${formatConfidence(best.threshold)} up.`}
    >
      <Plot points={points} chosen={point} pick={pick} onClick={showDropped} />
      <div class="controls">
        <input
          type="range"
          aria-label="Threshold"
          aria-valuetext={formatConfidence(point.threshold)}
          min={0}
          max={points.length - 1}
          value={points.indexOf(point)}
          onInput={(event) => pick(event.currentTarget.valueAsNumber)}
        />
        {RATIO_NAMES.map((ratio) => (
          <span key={ratio} class="outcome" data-ratio={ratio}>
            {RATIO_TITLES[ratio]} {formatScore(point[ratio])}
          </span>
        ))}
        <button class="link" onClick={showDropped}>
          Links under {formatConfidence(point.threshold)}
        </button>
      </div>
    </Card>
  );
}

interface PlotProps {
  points: CurvePoint[];
  chosen: CurvePoint;
  /** Called with the index of the point nearest to the mouse. */
  pick: (position: number) => void;
  onClick: () => void;
}

function Plot({ points, chosen, pick, onClick }: PlotProps) {
  const box = useRef<HTMLDivElement>(null);
  const { width } = useSize(box);
  const [low, high] = [points[0].threshold, points[points.length - 1].threshold];
  const x = (threshold: number) =>
    MARGIN.left + ((threshold - low) / (high - low)) * (width - MARGIN.left - MARGIN.right);
  const y = (score: number) => MARGIN.top + (1 - score) * (HEIGHT - MARGIN.top - MARGIN.bottom);
  const pickNearest = ({ offsetX }: MouseEvent) => {
    const distances = points.map(({ threshold }) => Math.abs(x(threshold) - offsetX));
    pick(distances.indexOf(Math.min(...distances)));
  };
  return (
    <div class="curve" ref={box}>
      <svg
        height={HEIGHT}
        role="img"
        aria-label="Precision, recall and F1 by threshold"
        onMouseMove={pickNearest}
        onClick={onClick}
      >
        {[0, 0.5, 1].map((score) => (
          <g key={score}>
            <line x1={x(low)} x2={x(high)} y1={y(score)} y2={y(score)} />
            <text x={MARGIN.left - 6} y={y(score) + 4} text-anchor="end">
              {score}
            </text>
          </g>
        ))}
        <text x={x(low)} y={HEIGHT - 4}>
          {formatConfidence(low)}
        </text>
        <text x={x(high)} y={HEIGHT - 4} text-anchor="end">
          {formatConfidence(high)}
        </text>
        {RATIO_NAMES.map((ratio) => (
          <polyline
            key={ratio}
            data-ratio={ratio}
            points={points.map((own) => `${x(own.threshold)},${y(own[ratio])}`).join(' ')}
          />
        ))}
        <line
          class="cursor"
          x1={x(chosen.threshold)}
          x2={x(chosen.threshold)}
          y1={y(0)}
          y2={y(1)}
        />
      </svg>
    </div>
  );
}
