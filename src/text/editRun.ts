import { detached } from '../util/collections';
import { shiftSpan, type Edit } from './edits';
import { countLeading, type Span } from './span';

/**
 * A sequence of edits from the end of a text to its start that do not touch, as Replace All and
 * multiple cursors produce. All their offsets refer to the same text, so a span is mapped by one
 * binary search.
 */
export class EditRun {
  /** For each index, the total change in length from that edit and all later ones. */
  private readonly growthFrom: number[];

  private constructor(readonly edits: readonly Edit[]) {
    this.growthFrom = new Array<number>(edits.length + 1).fill(0);
    for (let index = edits.length - 1; index >= 0; index--) {
      const { start, end, text } = edits[index];
      this.growthFrom[index] = this.growthFrom[index + 1] + text.length - (end - start);
    }
  }

  /**
   * Splits a sequence of edits into runs. Each edit's offsets refer to the result of the previous
   * edit.
   */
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

  /** Returns the edits of one run that does what a run does and then an edit of its result. */
  static append(run: readonly Edit[], edit: Edit): Edit[] {
    const { written, growthFrom } = new EditRun(run);
    const first = countLeading(run.length, (index) => written[index].start > edit.end);
    const last = countLeading(run.length, (index) => written[index].end >= edit.start) - 1;
    const joined = { ...shiftSpan(edit, -growthFrom[last + 1]), text: edit.text };
    if (first <= last) {
      const kept = Math.max(0, edit.start - written[last].start);
      joined.start = Math.min(joined.start, run[last].start);
      joined.end = run[first].end + Math.max(0, edit.end - written[first].end);
      joined.text =
        run[last].text.slice(0, kept) +
        edit.text +
        run[first].text.slice(edit.end - written[first].start);
    }
    const isEmpty = joined.start === joined.end && joined.text === '';
    return run.toSpliced(first, last + 1 - first, ...(isEmpty ? [] : [joined]));
  }

  touches({ start, end }: Span): boolean {
    const reaching = this.countReaching(start);
    return reaching > 0 && this.edits[reaching - 1].start <= end;
  }

  /** The edits that overlap or touch a span, in the order of the run. */
  touching({ start, end }: Span): Edit[] {
    const beyond = countLeading(this.edits.length, (index) => this.edits[index].start > end);
    return this.edits.slice(beyond, this.countReaching(start));
  }

  /** How far an offset is moved by the edits that end before it. */
  shiftAt(offset: number): number {
    return this.growthFrom[this.countReaching(offset)];
  }

  /** The span of each edit's new text in the resulting text. */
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

  /** Returns the edits that undo the run, given the text before it. They also form a run. */
  invert(text: string): Edit[] {
    return this.written.map((span, index) => {
      const { start, end } = this.edits[index];
      return { start: span.start, end: span.end, text: detached(text.slice(start, end)) };
    });
  }

  /** The number of edits that end at or after `offset`. */
  private countReaching(offset: number): number {
    const { edits } = this;
    return countLeading(edits.length, (index) => edits[index].end >= offset);
  }
}

/** Applies edits in order. Each edit's offsets refer to the result of the previous edit. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  return EditRun.split(edits).reduce((edited, run) => run.applyTo(edited), text);
}
