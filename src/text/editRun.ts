import { detached } from '../util/collections';
import { shiftSpan, type Edit } from './edits';
import { countLeading, type Span } from './span';

/**
 * Edits from the end of a text to its start, none of which touches the next, as Replace All and
 * several cursors make them. None moves the ones that follow it, so all count in the same text, and
 * a span finds its way through a thousand of them by one search.
 */
export class EditRun {
  /** At each index, by how much that edit and those after it lengthen the text. */
  private readonly growthFrom: number[];

  private constructor(readonly edits: readonly Edit[]) {
    this.growthFrom = new Array<number>(edits.length + 1).fill(0);
    for (let index = edits.length - 1; index >= 0; index--) {
      const { start, end, text } = edits[index];
      this.growthFrom[index] = this.growthFrom[index + 1] + text.length - (end - start);
    }
  }

  /** Cuts any edits, each counted in the text that the one before it left, into runs. */
  static split(edits: readonly Edit[]): EditRun[] {
    const runs: Edit[][] = [];
    edits.forEach((edit, index) => {
      if (index > 0 && edit.end < edits[index - 1].start) {
        runs[runs.length - 1].push(edit);
      } else {
        runs.push([edit]);
      }
    });
    return runs.map((run) => new EditRun(run));
  }

  touches({ start, end }: Span): boolean {
    const reaching = this.countReaching(start);
    return reaching > 0 && this.edits[reaching - 1].start <= end;
  }

  /** The edits that overlap or meet a span, in the order of the run. */
  touching({ start, end }: Span): Edit[] {
    const beyond = countLeading(this.edits.length, (index) => this.edits[index].start > end);
    return this.edits.slice(beyond, this.countReaching(start));
  }

  /** How far an offset is moved by the edits that end before it. */
  shiftAt(offset: number): number {
    return this.growthFrom[this.countReaching(offset)];
  }

  /** Where the new text of each edit stands after the run. */
  get written(): Span[] {
    return this.edits.map(({ start, text }, index) =>
      shiftSpan({ start, end: start + text.length }, this.growthFrom[index + 1]),
    );
  }

  applyTo(text: string): string {
    const parts: string[] = [];
    let rest = text.length;
    for (const edit of this.edits) {
      parts.push(text.slice(edit.end, rest), edit.text);
      rest = edit.start;
    }
    parts.push(text.slice(0, rest));
    return parts.reverse().join('');
  }

  /** The edits that take the run back, given the text before it. They are a run too. */
  invert(text: string): Edit[] {
    return this.written.map((span, index) => {
      const { start, end } = this.edits[index];
      return { start: span.start, end: span.end, text: detached(text.slice(start, end)) };
    });
  }

  /** How many edits end at an offset or later. */
  private countReaching(offset: number): number {
    const { edits } = this;
    return countLeading(edits.length, (index) => edits[index].end >= offset);
  }
}

/** Applies edits, each of which counts in the text that the one before it left. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  return EditRun.split(edits).reduce((edited, run) => run.applyTo(edited), text);
}
