import { sum } from '../../../src/util/collections';
import { median, percentile } from '../measure';
import type { Row } from '../row';
import type { DatedTime } from './probeExtension/extension';
import type { Burst } from './session';
import { StolenTime } from './stolenTime';
import { combine, longest } from './time';

const MAX_RATIO = 2;
const MAX_P95_MS = 16;
const MAX_BLOCK_MS = 50;

export interface Bursts {
  keystroke: Burst[];
  decision: Burst[];
}

/** Makes the table of what keys and long work have cost the host. */
export class Rows {
  private readonly ofKeys: Row[] = [];
  private readonly ofBlocks: Row[] = [];
  private readonly stolenTime = new StolenTime();

  get all(): Row[] {
    const ours = 100 * this.stolenTime.disturbedShare;
    const disturbed = { work: 'Seconds that were not calm', unit: '%', ours };
    return [...this.ofKeys, ...this.ofBlocks, disturbed];
  }

  addControl(bursts: Burst[], blocks: DatedTime[]): void {
    this.ofKeys.push(
      this.rowOf('A keystroke in 1 MB outside the project, p95', keysOf(bursts), p95),
      this.rowOf('Longest block while that opens, and under its keys', blocks, longest),
    );
  }

  addKeys(state: string, long: Bursts, short: Bursts): void {
    for (const key of ['keystroke', 'decision'] as const) {
      const work = `A ${key} in 1 MB with ${state}`;
      const compared = (figureOf: (bursts: Burst[]) => number) => ({
        unit: 'ms',
        ours: figureOf(long[key]),
        peer: { name: 'in 10 KB', value: figureOf(short[key]) },
      });
      this.ofKeys.push(
        { work: `${work}, host time`, ...compared(perKey), budget: { atMost: MAX_RATIO } },
        { ...this.rowOf(`${work}, p95`, keysOf(long[key]), p95), budget: { atMost: MAX_P95_MS } },
        this.rowOf('The same in 10 KB', keysOf(short[key]), p95),
        { work: `${work}, host time at the pause after the last`, ...compared(perPause) },
      );
    }
  }

  addBlocks(when: string, blocks: DatedTime[]): void {
    const row = this.rowOf(`Longest block ${when}`, blocks, longest);
    this.ofBlocks.push({ ...row, budget: { atMost: MAX_BLOCK_MS } });
  }

  /** Budgets go by the clock, in all seconds. The other two figures only help to explain a miss. */
  private rowOf(work: string, times: DatedTime[], figureOf: (ms: number[]) => number): Row {
    const { clock, processor } = combine(times, figureOf);
    const calm = times.filter((time) => this.stolenTime.wasCalm(time));
    const whenCalm = calm.length > 0 ? `${combine(calm, figureOf).clock.toFixed(1)} ms` : 'none';
    const remark = `processor: ${Math.round(processor)} ms; calm: ${whenCalm}`;
    return { work, unit: 'ms', ours: clock, remark };
  }
}

function keysOf(bursts: Burst[]): DatedTime[] {
  return bursts.flatMap(({ keys }) => keys);
}

function p95(ms: number[]): number {
  return percentile(ms, 0.95);
}

function perKey(bursts: Burst[]): number {
  const times = bursts.flatMap(({ keys, after }) => [...keys, after]);
  return combine(times, sum).clock / keysOf(bursts).length;
}

function perPause(bursts: Burst[]): number {
  return median(bursts.map(({ after }) => after.clock));
}
