import type { Span } from '../../src/text/span';
import { sum } from '../../src/util/collections';

/** Pressing a mouse button and letting it go. */
export const MOUSE_COST = 2;

/** A key, a drag over each of some spans, a click on a row's tick, or a key that only shows more. */
export type Input = { key: string } | { select: Span[] } | { tick: number } | { look: true };

export type Work =
  | 'review by word'
  | 'right suggestions'
  | 'rejections'
  | 'wrong links'
  | 'wrong spans'
  | 'missed mentions'
  | 'moving and scrolling';

function costOf(input: Input): number {
  return 'select' in input ? MOUSE_COST * input.select.length : 'tick' in input ? MOUSE_COST : 1;
}

/** Everything that the annotator has pressed, and what for. */
export class Tally {
  readonly inputs: Input[] = [];
  readonly byWork = new Map<Work, { mentions: number; keys: number }>();
  work: Work = 'moving and scrolling';

  get keys(): number {
    return sum(this.inputs.map(costOf));
  }

  add(input: Input, times = 1): void {
    for (let time = 0; time < times; time++) {
      this.inputs.push(input);
      this.current.keys += costOf(input);
    }
  }

  press(key: string, times = 1): void {
    this.add({ key }, times);
  }

  /** Counts gold mentions that the current work has finished. */
  finish(mentions: number): void {
    this.current.mentions += mentions;
  }

  private get current() {
    const row = this.byWork.get(this.work) ?? { mentions: 0, keys: 0 };
    this.byWork.set(this.work, row);
    return row;
  }
}
