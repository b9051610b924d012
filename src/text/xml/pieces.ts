// Joins the pieces of a running text, and maps offsets between it and its source.
import { countLeading, type Span } from '../span';

/** Ends a sentence, so no term crosses it. */
export const BLOCK_GAP = '\n\n';
/** In rising strength. */
const GAPS = ['', ' ', '\n', BLOCK_GAP] as const;
export type Gap = (typeof GAPS)[number];

/** What transcribers put at the end of a line, where a word goes on in the next. */
const LINE_END_HYPHEN = /[-\u00ad\u2010¬⸗=]$/;

interface Piece extends Span {
  source: Span;
  /** If so, it maps to its source unit by unit. Otherwise it is a reference, and maps as a whole. */
  isLiteral: boolean;
}

export class Pieces {
  private readonly pieces: Piece[] = [];
  private readonly parts: string[] = [];
  private length = 0;
  /** What is to stand before the next piece. Undefined within a word. */
  private gap: Gap | undefined = '';

  add(text: string, source: Span, isLiteral: boolean): void {
    const gap = this.length > 0 ? (this.gap ?? '') : '';
    const start = this.length + gap.length;
    this.length = start + text.length;
    this.parts.push(gap + text);
    this.pieces.push({ start, end: this.length, source, isLiteral });
    this.gap = '';
  }

  /** Of the gaps between two pieces, the strongest stays. */
  separate(gap: Gap): void {
    const isWeaker = this.gap === undefined || GAPS.indexOf(gap) < GAPS.indexOf(this.gap);
    this.gap = isWeaker && gap !== BLOCK_GAP ? this.gap : gap;
  }

  /** Makes the next piece go on with the last word. */
  join(): void {
    const [piece, part] = [this.pieces.at(-1), this.parts.at(-1)];
    if (!piece || part === undefined || this.gap === BLOCK_GAP || this.gap === undefined) {
      return;
    }
    this.gap = undefined;
    if (LINE_END_HYPHEN.test(part)) {
      const { source } = piece;
      source.end = piece.isLiteral ? source.end - 1 : source.start;
      this.length = --piece.end;
      this.parts[this.parts.length - 1] = part.slice(0, -1);
    }
  }

  toString(): string {
    return this.parts.join('');
  }

  /** The running text within a span of the source. Empty if there is none. */
  toText({ start, end }: Span): Span {
    const { pieces } = this;
    const first = countLeading(pieces.length, (index) => pieces[index].source.end <= start);
    const last = countLeading(pieces.length, (index) => pieces[index].source.start < end) - 1;
    if (first > last) {
      const place = pieces.at(first)?.start ?? this.length;
      return { start: place, end: place };
    }
    const [from, to] = [pieces[first], pieces[last]];
    return {
      start: from.start + (from.isLiteral ? Math.max(0, start - from.source.start) : 0),
      end: to.end - (to.isLiteral ? Math.max(0, to.source.end - end) : 0),
    };
  }

  /** The source from the first character of a span to its last, with the tags between them. */
  toSource({ start, end }: Span): Span {
    const { pieces } = this;
    const first = countLeading(pieces.length, (index) => pieces[index].end <= start);
    const last = countLeading(pieces.length, (index) => pieces[index].start < end) - 1;
    if (first > last) {
      const place = pieces.at(last)?.source.end ?? 0;
      return { start: place, end: place };
    }
    const [from, to] = [pieces[first], pieces[last]];
    return {
      start: from.source.start + (from.isLiteral ? Math.max(0, start - from.start) : 0),
      end: to.source.end - (to.isLiteral ? Math.max(0, to.end - end) : 0),
    };
  }
}
