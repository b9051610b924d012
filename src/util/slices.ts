import { setImmediate as nextTurn } from 'node:timers/promises';

const SLICE_MS = 5;

/** Long work as a generator. It can be interrupted at each `yield`. */
export type Steps<Result> = Generator<void, Result, void>;

export function atOnce<Result>(steps: Steps<Result>): Result {
  let step = steps.next();
  while (!step.done) {
    step = steps.next();
  }
  return step.value;
}

let turns: Promise<void> = Promise.resolve();

/**
 * Waits for the event loop. Each caller resumes in an iteration of its own, so that keystrokes are
 * handled between callers.
 */
export function ownTurn(): Promise<void> {
  return (turns = turns.then(() => nextTurn()));
}

/** Runs steps, and yields to the event loop every few milliseconds. Short work never waits. */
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

/** Items are handled in batches, since a `yield` for each would cost more than the items. */
const ITEMS_PER_STEP = 50;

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
