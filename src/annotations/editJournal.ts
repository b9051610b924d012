import { PiecedText } from '../text/piecedText';
import type { Edit } from '../text/edits';

const MAX_STEPS = 5000;
/** A reload keeps a whole text. */
const MAX_CHARACTERS = 20_000_000;

export interface Step<State> {
  /** The edits that take the step back, in the order in which to apply them. */
  inverse: Edit[];
  lengthBefore: number;
  /** What the inverse edits cannot work out again. */
  before: State;
}

/** The latest changes of a text, by which an undo or a revert is retraced step by step. */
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

  /** Takes off the steps that led from `earlier` to `text`, the last first. None if it is unknown. */
  takeBack(text: string, earlier: string): Step<State>[] {
    const oldest = this.steps.findIndex(({ lengthBefore }) => lengthBefore === earlier.length);
    const retraced = new PiecedText(text);
    for (let index = this.steps.length - 1; oldest >= 0 && index >= oldest; index--) {
      const { inverse, lengthBefore } = this.steps[index];
      retraced.applyAll(inverse);
      if (lengthBefore === earlier.length && retraced.whole === earlier) {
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
