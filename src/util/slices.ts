import { setImmediate as nextTurn } from 'node:timers/promises';

const SLICE_MS = 5;

/** Long work that says with each `yield` where it can be interrupted. */
export type Steps<Result> = Generator<void, Result, void>;

export function atOnce<Result>(steps: Steps<Result>): Result {
  let step = steps.next();
  while (!step.done) {
    step = steps.next();
  }
  return step.value;
}

let turns: Promise<void> = Promise.resolve();

/** Waits for a turn of the event loop that nobody else has asked for, so that keys come between them. */
export function ownTurn(): Promise<void> {
  return (turns = turns.then(() => nextTurn()));
}

/** Leaves the thread to others every few milliseconds. Short work is done without waiting. */
export async function inSlices<Result>(steps: Steps<Result>): Promise<Result> {
  let step = runSlice(steps);
  while (!step.done) {
    await ownTurn();
    step = runSlice(steps);
    if (step.done) {
      // What follows long work is often long too, and would be added to the last slice.
      await ownTurn();
    }
  }
  return step.value;
}

function runSlice<Result>(steps: Steps<Result>): IteratorResult<void, Result> {
  const start = performance.now();
  let step = steps.next();
  while (!step.done && performance.now() - start <= SLICE_MS) {
    step = steps.next();
  }
  return step;
}

/** So many small items make a step, since a step for each would cost more than the items. */
export const ITEMS_PER_STEP = 50;

export function* mapInSteps<Item, Result>(
  items: readonly Item[],
  convert: (item: Item, index: number) => Result,
): Steps<Result[]> {
  const results: Result[] = [];
  for (let index = 0; index < items.length; index++) {
    results.push(convert(items[index], index));
    if (results.length % ITEMS_PER_STEP === 0) {
      yield;
    }
  }
  return results;
}
