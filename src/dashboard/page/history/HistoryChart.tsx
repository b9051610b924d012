import { useRef } from 'preact/hooks';
import type { Column } from '../../../evaluate/systemsTable';
import { groupBy } from '../../../util/collections';
import { describeDifferences, formatTime } from '../../runs';
import { formatScore, titleOf } from '../../wording';
import { useSize } from '../hooks';
import type { Run } from './runs';

const HEIGHT = 170;
const MARGIN = { left: 44, right: 16, top: 10, bottom: 24 };
/** The room that a date needs on the axis. */
const LABEL_WIDTH = 150;
/** The colours in history.css. */
const SERIES = 5;

interface Props {
  /** In the order of time. */
  runs: Run[];
  figure: Column;
  predecessors: Map<Run, Run>;
  ticked: Run[];
  tick: (run: Run) => void;
}

/** Draws a line for each system. Times are evenly spaced, because runs come in bursts. */
export function HistoryChart({ runs, figure, predecessors, ticked, tick }: Props) {
  const box = useRef<HTMLDivElement>(null);
  const { width } = useSize(box);
  const times = [...new Set(runs.map(({ time }) => time))];
  const [low, high] = rangeOf(runs.flatMap((run) => figure.valueOf(run) ?? []));
  const step = (width - MARGIN.left - MARGIN.right) / (times.length - 1);
  const x = (time?: string) => MARGIN.left + times.indexOf(time) * step;
  const y = (value: number) =>
    MARGIN.top + ((high - value) / (high - low)) * (HEIGHT - MARGIN.top - MARGIN.bottom);
  const pointOf = (run?: Run) => {
    const value = run && figure.valueOf(run);
    return run && value !== undefined ? { run, value, x: x(run.time), y: y(value) } : undefined;
  };
  const points = runs.flatMap((run) => pointOf(run) ?? []);
  const lines = points.flatMap((to) => {
    const from = pointOf(predecessors.get(to.run));
    return from ? { from, to, isAlike: describeDifferences(to.run, from.run) === '' } : [];
  });
  const series = [...groupBy(points, ({ run }) => run.system)];
  const colourOf = (system: string) => series.findIndex(([name]) => name === system) % SERIES;
  const stride = Math.ceil(LABEL_WIDTH / step);
  const dated = times.filter((_, at) => at % stride === 0 && at + stride < times.length);
  return (
    <div class="timeline" ref={box}>
      <svg height={HEIGHT} role="img" aria-label={`${titleOf(figure)} over time`}>
        {[low, (low + high) / 2, high].map((value) => (
          <g key={value}>
            <line x1={MARGIN.left} x2={x(undefined)} y1={y(value)} y2={y(value)} />
            <text x={MARGIN.left - 10} y={y(value) + 4} text-anchor="end">
              {value.toFixed(2)}
            </text>
          </g>
        ))}
        {dated.map((time, at) => (
          <text key={time} x={x(time)} y={HEIGHT - 4} text-anchor={at === 0 ? 'start' : 'middle'}>
            {formatTime(time ?? '')}
          </text>
        ))}
        <text x={x(undefined)} y={HEIGHT - 4} text-anchor="end">
          Now
        </text>
        {lines.map(({ from, to, isAlike }) => (
          <path
            key={to.run.key}
            class={isAlike ? '' : 'unlike'}
            data-series={colourOf(to.run.system)}
            d={`M${from.x} ${from.y}L${to.x} ${to.y}`}
          />
        ))}
        {series.map(([system, own]) => (
          <g key={system} data-series={colourOf(system)}>
            {own.map(({ run, value, x, y }) => (
              <circle
                key={run.key}
                class={run.kept ? '' : 'now'}
                cx={x}
                cy={y}
                r={ticked.includes(run) ? 7 : 4}
                onClick={() => tick(run)}
              >
                <title>
                  {[run.kept ? run.title : 'Now', system, formatScore(value), run.kept?.note]
                    .filter(Boolean)
                    .join(' · ')}
                </title>
              </circle>
            ))}
          </g>
        ))}
      </svg>
      <p class="controls">
        {series.map(([system]) => (
          <span key={system} class="outcome" data-series={colourOf(system)}>
            {system}
          </span>
        ))}
        {lines.some(({ isAlike }) => !isAlike) && (
          <span class="muted">A dotted line joins runs that were not scored alike.</span>
        )}
      </p>
    </div>
  );
}

/** Returns the ends of the axis: multiples of 0.02, so that its middle has two decimals too. */
function rangeOf(values: number[]): [number, number] {
  const low = Math.min(49, Math.floor(Math.min(...values) * 50));
  return [low / 50, Math.max(low + 1, Math.ceil(Math.max(...values) * 50)) / 50];
}
