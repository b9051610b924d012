// A virtual machine stands still while its cores serve a neighbour, and the clock goes on.
import { existsSync, readFileSync } from 'node:fs';
import { sum } from '../../../src/util/collections';

/** Linux's account of all cores, in ticks. The columns after "steal" count some of them again. */
const ACCOUNT = '/proc/stat';
const STEAL_COLUMN = 7;
const INTERVAL_MS = 1000;
/** A second in which the cores lose this share of their time is not calm. */
const DISTURBING_SHARE = 0.1;

interface Period {
  from: number;
  to: number;
}

function readTicks(): { all: number; stolen: number; time: number } {
  const [, ...ticks] = readFileSync(ACCOUNT, 'latin1').split(/\s+/, STEAL_COLUMN + 2);
  return { all: sum(ticks.map(Number)), stolen: Number(ticks[STEAL_COLUMN]), time: Date.now() };
}

/** Tells which seconds were calm, from its making on. Only Linux says so, and elsewhere all are. */
export class StolenTime {
  private readonly disturbed: Period[] = [];
  private readonly start = Date.now();

  constructor() {
    if (existsSync(ACCOUNT)) {
      this.watch();
    }
  }

  get disturbedShare(): number {
    return sum(this.disturbed.map(({ from, to }) => to - from)) / (Date.now() - this.start);
  }

  wasCalm({ from, to }: Period): boolean {
    return !this.disturbed.some((second) => second.from < to && from < second.to);
  }

  private watch(): void {
    let last = readTicks();
    setInterval(() => {
      const next = readTicks();
      if (next.stolen - last.stolen >= DISTURBING_SHARE * (next.all - last.all)) {
        this.disturbed.push({ from: last.time, to: next.time });
      }
      last = next;
    }, INTERVAL_MS).unref();
  }
}
