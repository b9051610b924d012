import type { Time } from './probeExtension/extension';

export const NO_TIME: Time = { clock: 0, processor: 0 };

/** Works out a figure from some times, once for each way of counting. */
export function combine(times: readonly Time[], figureOf: (ms: number[]) => number): Time {
  return {
    clock: figureOf(times.map(({ clock }) => clock)),
    processor: figureOf(times.map(({ processor }) => processor)),
  };
}

export function minus(a: Time, b: Time): Time {
  return { clock: a.clock - b.clock, processor: a.processor - b.processor };
}

export function longest(ms: number[]): number {
  return Math.max(0, ...ms);
}
