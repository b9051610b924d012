// A virtual machine stands still while its cores serve a neighbour, and the clock goes on.
import { existsSync, readFileSync } from 'node:fs';
import { sum } from '../../../src/text/collections';

/** Linux's account of all cores, in ticks. The columns after "steal" count some of them again. */
const ACCOUNT = '/proc/stat';
const STEAL_COLUMN = 7;
const INTERVAL_MS = 1000;

function readTicks(): { all: number; stolen: number } {
  const [, ...ticks] = readFileSync(ACCOUNT, 'latin1').split(/\s+/, STEAL_COLUMN + 2);
  return { all: sum(ticks.map(Number)), stolen: Number(ticks[STEAL_COLUMN]) };
}

/** Gives a function that tells the percentage lost in the worst second since its last call, if that is known. */
export function watchStolenTime(): () => number | undefined {
  if (!existsSync(ACCOUNT)) {
    return () => undefined;
  }
  let last = readTicks();
  let worstShare = 0;
  setInterval(() => {
    const next = readTicks();
    worstShare = Math.max(worstShare, (next.stolen - last.stolen) / (next.all - last.all || 1));
    last = next;
  }, INTERVAL_MS).unref();
  return () => {
    const percent = Math.round(100 * worstShare);
    worstShare = 0;
    return percent;
  };
}
