import { median, percentile } from '../measure';
import type { Row } from '../row';
import type { Time } from './probeExtension/extension';
import type { Burst } from './session';
import { combine, longest } from './time';

const MAX_P95_MS = 16;
const MAX_BLOCK_MS = 100;

/** The host's time from one key to the next, at the 95th percentile. */
export function keyRow(work: string, bursts: Burst[], { hasBudget = true } = {}): Row {
  const keys = bursts.flatMap((burst) => burst.keys);
  const row = rowOf(`${work}, p95`, keys, (ms) => percentile(ms, 0.95));
  return hasBudget ? { ...row, budget: { atMost: MAX_P95_MS } } : row;
}

/** The host's time from the last key of a burst until all work has ended. */
export function pauseRow(work: string, bursts: Burst[]): Row {
  const pauses = bursts.map(({ after }) => after);
  return rowOf(`${work}, all work after the pause`, pauses, median);
}

export function blockRow(when: string, blocks: Time[]): Row {
  return { ...rowOf(`Longest block ${when}`, blocks, longest), budget: { atMost: MAX_BLOCK_MS } };
}

/** Budgets go by the clock. The processor time beside it shows whether the thread waited for a core. */
function rowOf(work: string, times: Time[], figureOf: (ms: number[]) => number): Row {
  const { clock, processor } = combine(times, figureOf);
  return { work, unit: 'ms', ours: clock, remark: `processor: ${Math.round(processor)} ms` };
}
