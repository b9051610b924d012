import { useRef, useState } from 'preact/hooks';
import type { Case } from '../../../evaluate/causes/types';
import { RATIO_NAMES } from '../../../evaluate/measures/score';
import type { BestThreshold, CurvePoint } from '../../../evaluate/statistics/curve';
import { positionsOf } from '../../filters';
import { formatConfidence, formatScore, LINK_MEASURE, RATIO_TITLES } from '../../wording';
import { useBoard } from '../board';
import { useSize } from '../hooks';
import { once, isOffline, rerun } from '../host';
import { Card } from './parts';

const HEIGHT = 180;
const MARGIN = { left: 28, right: 8, top: 18, bottom: 20 };

export function Curve() {
  const { curve = [], bestThreshold: best, name } = useBoard().system;
  return best ? <Thresholds key={name} points={curve.toReversed()} best={best} /> : null;
}

/** `points` must be sorted from the lowest threshold to the highest. */
function Thresholds({ points, best }: { points: CurvePoint[]; best: BestThreshold }) {
  const { cases, showCases, options } = useBoard();
  const [picked, pick] = useState<number>();
  const [hovered, hover] = useState<number>();
  const pointFrom = (least: number) => points.find(({ threshold }) => threshold >= least);
  const { minConfidence } = options;
  const applied = minConfidence === undefined ? undefined : pointFrom(minConfidence);
  const point = pointFrom(hovered ?? picked ?? (applied ?? best).threshold) ?? best;
  const kind = best.measure === LINK_MEASURE ? 'Links' : 'Mentions';
  const under = `${kind} under ${point.rounded}`;
  const isDropped = ({ system, confidence = Infinity }: Case) =>
    (kind === 'Mentions' || system?.kind === 'concepts') && confidence < point.threshold;
  return (
    <Card
      title="Threshold"
      hint={`If ${kind.toLowerCase()} under a score were dropped. F1 is best, at ${formatScore(best.fscore)}, from ${best.rounded} up.`}
    >
      <Plot
        points={points}
        chosen={point}
        best={best}
        applied={applied}
        hover={hover}
        pick={pick}
      />
      <div class="controls">
        <input
          type="range"
          aria-label="Threshold"
          aria-valuetext={String(point.rounded)}
          min={0}
          max={points.length - 1}
          value={points.indexOf(point)}
          onInput={(event) => pick(points[event.currentTarget.valueAsNumber].threshold)}
        />
        {RATIO_NAMES.map((ratio) => (
          <span key={ratio} class="outcome" data-ratio={ratio}>
            {RATIO_TITLES[ratio]} {formatScore(point[ratio])}
          </span>
        ))}
      </div>
      <div class="controls more">
        {!isOffline && <Apply threshold={point.rounded} isApplied={point === applied} />}
        {point.threshold > (applied ?? points[0]).threshold && (
          <button class="link" onClick={() => showCases(under, positionsOf(cases, isDropped))}>
            {under}
          </button>
        )}
      </div>
    </Card>
  );
}

function Apply({ threshold, isApplied }: { threshold: number; isApplied: boolean }) {
  const { systems } = useBoard().evaluation;
  const whose = systems.length > 1 ? ' to All Systems' : '';
  return (
    <button
      class="secondary"
      onClick={once(() => rerun({ minConfidence: isApplied ? undefined : threshold }))}
    >
      {isApplied ? 'Remove the Threshold' : `Apply ${threshold}${whose}`}
    </button>
  );
}

interface PlotProps {
  points: CurvePoint[];
  chosen: CurvePoint;
  best: CurvePoint;
  applied?: CurvePoint;
  /** Both are called with the threshold nearest to the mouse. */
  hover: (threshold: number | undefined) => void;
  pick: (threshold: number) => void;
}

function Plot({ points, chosen, best, applied, hover, pick }: PlotProps) {
  const box = useRef<HTMLDivElement>(null);
  const { width } = useSize(box);
  const [low, high] = [points[0].threshold, points[points.length - 1].threshold];
  const x = (threshold: number) =>
    MARGIN.left + ((threshold - low) / (high - low)) * (width - MARGIN.left - MARGIN.right);
  const y = (score: number) => MARGIN.top + (1 - score) * (HEIGHT - MARGIN.top - MARGIN.bottom);
  const nearest = ({ offsetX }: MouseEvent) => {
    const distances = points.map(({ threshold }) => Math.abs(x(threshold) - offsetX));
    return points[distances.indexOf(Math.min(...distances))].threshold;
  };
  return (
    <div class="curve" ref={box}>
      <svg
        height={HEIGHT}
        role="img"
        aria-label="Precision, recall and F1 by threshold"
        onMouseMove={(event) => hover(nearest(event))}
        onMouseLeave={() => hover(undefined)}
        onClick={(event) => pick(nearest(event))}
      >
        {applied && (
          <rect
            class="dropped"
            x={x(low)}
            width={x(applied.threshold) - x(low)}
            y={y(1)}
            height={y(0) - y(1)}
          />
        )}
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
        <circle data-ratio="fscore" cx={x(best.threshold)} cy={y(best.fscore)} r={4.5} />
        <text
          x={x(best.threshold)}
          y={y(1) - 7}
          text-anchor={best.threshold < (low + high) / 2 ? 'start' : 'end'}
        >
          best: {best.rounded}
        </text>
      </svg>
    </div>
  );
}
