import { EditRun } from './editRun';
import type { Edit } from './edits';

/** Finding a place takes a step for each piece before it. */
const MAX_PIECES = 500;

/** For more edits, one copy of the text is quicker than a search through its pieces for each. */
export const MANY_EDITS = 100;

/**
 * A text that can be edited and read in parts without being copied. Node copies a joined string
 * when any of it is first read, which for a long text would be most of what a keystroke costs.
 */
export class PiecedText {
  private pieces: string[];
  private joined: string | undefined;

  constructor(text: string) {
    this.pieces = [text];
    this.joined = text;
  }

  /** Its length costs nothing, but its characters cost that copy. */
  get whole(): string {
    this.joined ??= this.pieces.reduce((text, piece) => text + piece, '');
    if (this.pieces.length > MAX_PIECES) {
      this.pieces = [this.joined];
    }
    return this.joined;
  }

  apply({ start, end, text }: Edit): void {
    const [first, last] = [this.find(start), this.find(end)];
    const before = this.pieces[first.index].slice(0, first.offset);
    const after = this.pieces[last.index].slice(last.offset);
    this.pieces.splice(first.index, last.index - first.index + 1, before, text, after);
    this.joined = undefined;
  }

  /** Each edit counts in the text that the one before it left. */
  applyAll(edits: readonly Edit[]): void {
    for (const run of EditRun.split(edits)) {
      if (run.edits.length > MANY_EDITS) {
        this.joined = run.applyTo(this.whole);
        this.pieces = [this.joined];
      } else {
        run.edits.forEach((edit) => this.apply(edit));
      }
    }
  }

  slice(start = 0, end = Infinity): string {
    const { pieces } = this;
    let text = '';
    for (let index = 0, offset = 0; index < pieces.length && offset < end; index++) {
      if (offset + pieces[index].length > start) {
        text += pieces[index].slice(Math.max(0, start - offset), end - offset);
      }
      offset += pieces[index].length;
    }
    return text;
  }

  /** The piece that holds an offset, and the offset within it. */
  private find(offset: number): { index: number; offset: number } {
    let index = 0;
    while (index < this.pieces.length - 1 && offset > this.pieces[index].length) {
      offset -= this.pieces[index++].length;
    }
    return { index, offset };
  }
}

/** Each edit counts in the text that the one before it left. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  const edited = new PiecedText(text);
  edited.applyAll(edits);
  return edited.whole;
}
