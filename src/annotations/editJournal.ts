import { applyEdits, EditRun } from '../text/editRun';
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
export class EditJournal<State extends { size: number }> {
  private readonly steps: Step<State>[] = [];
  private characters = 0;

  record(step: Step<State>): void {
    this.steps.push(step);
    this.characters += sizeOf([step]);
    while (this.steps.length > MAX_STEPS || this.characters > MAX_CHARACTERS) {
      this.characters -= sizeOf(this.steps.splice(0, 1));
    }
  }

  /**
   * Removes and returns the steps that led from `earlier` to `text`, the last first. None if the text
   * never was `earlier`. Keys that left no state are joined, as each step costs a pass over the text.
   */
  takeBack(text: string, earlier: string): Step<State>[] {
    const oldest = this.steps.findIndex(({ lengthBefore }) => lengthBefore === earlier.length);
    const taken: Step<State>[] = [];
    /** The edits of the last step in `taken`, which `text` does not include yet. */
    let inverse: Edit[] = [];
    for (let index = this.steps.length - 1; oldest >= 0 && index >= oldest; index--) {
      const step = this.steps[index];
      if (taken.length > 0 && isPlainKey(step) && isPlainKey(this.steps[index + 1])) {
        taken.pop();
        inverse = EditRun.append(inverse, step.inverse[0]);
      } else {
        text = applyEdits(text, inverse);
        inverse = step.inverse;
      }
      taken.push({ ...step, inverse });
      if (step.lengthBefore === earlier.length && applyEdits(text, inverse) === earlier) {
        this.characters -= sizeOf(this.steps.splice(index));
        return taken;
      }
    }
    return [];
  }
}

/** An edit from the start of the text may be a change of line endings, which must stay apart. */
function isPlainKey({ inverse, before }: Step<{ size: number }>): boolean {
  return before.size === 0 && inverse.length === 1 && inverse[0].start > 0;
}

function sizeOf(steps: Step<unknown>[]): number {
  return steps.flatMap(({ inverse }) => inverse).reduce((sum, { text }) => sum + text.length, 0);
}
