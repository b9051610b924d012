import { applyEdits } from '../text/editRun';
import type { Edit } from '../text/edits';

const MAX_STEPS = 5000;
/** Limits memory, as the step of a reload holds a whole text. */
const MAX_CHARACTERS = 20_000_000;

export interface Step<State> {
  /** The edits that take the step back, in the order in which to apply them. */
  inverse: Edit[];
  lengthBefore: number;
  /** The state before the step that the inverse edits cannot restore. */
  before: State;
}

/** The latest changes of a text, so that an undo or a revert can be retraced step by step. */
export class EditJournal<State> {
  private readonly steps: Step<State>[] = [];
  private characters = 0;

  record(step: Step<State>): void {
    this.steps.push(step);
    this.characters += sizeOf([step]);
    while (this.steps.length > MAX_STEPS || this.characters > MAX_CHARACTERS) {
      this.characters -= sizeOf(this.steps.splice(0, 1));
    }
  }

  /** Removes and returns the steps that led from `earlier` to `text`, the last first. None if the text never was `earlier`. */
  takeBack(text: string, earlier: string): Step<State>[] {
    const oldest = this.steps.findIndex(({ lengthBefore }) => lengthBefore === earlier.length);
    let retraced = text;
    for (let index = this.steps.length - 1; oldest >= 0 && index >= oldest; index--) {
      const { inverse, lengthBefore } = this.steps[index];
      retraced = applyEdits(retraced, inverse);
      if (lengthBefore === earlier.length && retraced === earlier) {
        const taken = this.steps.splice(index).reverse();
        this.characters -= sizeOf(taken);
        return taken;
      }
    }
    return [];
  }
}

function sizeOf(steps: Step<unknown>[]): number {
  return steps.flatMap(({ inverse }) => inverse).reduce((sum, { text }) => sum + text.length, 0);
}
