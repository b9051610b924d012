// Assembles a document's text. BioC has only passages and sentences with offsets.
import { Offsets } from '../../text/offsets';
import type { Span } from '../../text/span';
import type { Unit } from '../offsetConventions';
import type { BiocPassage, BiocSentence } from './records';

/** A span of the assembled text. */
export interface Place extends Span {
  /** The start in the file's unit. It equals the offset in the file, unless the piece was moved. */
  offset: number;
}

export interface Layout {
  text: string;
  /** In text order. A sentence that does not occur in its passage's text has no entry. */
  places: Map<BiocSentence, Place>;
  /** The passages and sentences that were moved because they overlapped the preceding text. */
  moved: BiocSentence[];
}

/** The limit on a document's total padding. One wrong offset could otherwise allocate gigabytes. */
export const MAX_GAPS_LENGTH = 1_000_000;

/** Returns filler for the text between passages, which BioC does not store. */
export function passageGap(length: number): string {
  return '\n'.repeat(Math.min(length, 2)).padStart(length);
}

/**
 * Assembles the text, or returns undefined if the gaps are too long. `rewrite` is applied to each
 * piece of text.
 */
export function layOut(
  passages: BiocPassage[],
  unit: Unit,
  rewrite: (text: string) => string,
): Layout | undefined {
  const assembly = new Assembly(unit, rewrite);
  for (const passage of inTextOrder(passages)) {
    assembly.addPassage(passage);
  }
  const { text, places, moved, gapsLength } = assembly;
  return gapsLength > MAX_GAPS_LENGTH ? undefined : { text, places, moved };
}

/** Sorts by offset, unless offsets are missing or repeated and so give no order. */
function inTextOrder<Piece extends BiocSentence>(pieces: Piece[]): Piece[] {
  const offsets = new Set(pieces.filter(hasText).map(({ offset }) => offset));
  const areDistinctive =
    offsets.size === pieces.filter(hasText).length &&
    pieces.every(({ offset }) => offset !== undefined);
  return areDistinctive ? pieces.toSorted((a, b) => (a.offset ?? 0) - (b.offset ?? 0)) : pieces;
}

export function hasText(piece: BiocSentence | BiocPassage): boolean {
  return Boolean(piece.text) || ('sentences' in piece && piece.sentences.some(hasText));
}

class Assembly {
  text = '';
  gapsLength = 0;
  readonly places = new Map<BiocSentence, Place>();
  readonly moved: BiocSentence[] = [];
  /** The length of the text in the file's unit. */
  private length = 0;

  constructor(
    private readonly unit: Unit,
    private readonly rewrite: (text: string) => string,
  ) {}

  addPassage(passage: BiocPassage): void {
    const place = this.begin(passage, passageGap);
    if (passage.text?.trim() || !passage.sentences.some(hasText)) {
      const text = this.rewrite(passage.text ?? '');
      this.append(text);
      this.findSentences(passage.sentences, text, place);
    } else {
      for (const sentence of inTextOrder(passage.sentences)) {
        this.addSentence(sentence, place);
      }
    }
    place.end = this.text.length;
  }

  private addSentence(sentence: BiocSentence, passage: Place): void {
    const isFirst = this.text.length === passage.start;
    const place = this.begin(sentence, (length) => ' '.repeat(length), isFirst);
    this.append(this.rewrite(sentence.text ?? ''));
    place.end = this.text.length;
  }

  /**
   * Pads the text up to a piece's offset. A piece that overlaps the text so far is moved after it.
   */
  private begin(piece: BiocSentence, gapOf: (length: number) => string, isFirst = false): Place {
    let gap = (piece.offset ?? 0) - this.length;
    if (gap < 0) {
      gap = isFirst || !hasText(piece) ? 0 : 1;
      if (hasText(piece)) {
        this.moved.push(piece);
      }
    }
    this.gapsLength += gap;
    this.append(this.gapsLength > MAX_GAPS_LENGTH ? '' : gapOf(gap));
    const place = { start: this.text.length, end: this.text.length, offset: this.length };
    this.places.set(piece, place);
    return place;
  }

  /** Locates the sentences of a passage that has both a text and sentences. */
  private findSentences(sentences: BiocSentence[], text: string, passage: Place): void {
    let [index, offset] = [0, passage.offset];
    for (const sentence of inTextOrder(sentences).filter(hasText)) {
      const words = this.rewrite(sentence.text ?? '');
      const found = text.indexOf(words, index);
      if (found >= 0) {
        const start = passage.start + found;
        offset += this.lengthOf(text.slice(index, found));
        this.places.set(sentence, { start, end: start + words.length, offset });
        offset += this.lengthOf(words);
        index = found + words.length;
      }
    }
  }

  private append(text: string): void {
    this.text += text;
    this.length += this.lengthOf(text);
  }

  private lengthOf(text: string): number {
    if (this.unit === 'codePoints') {
      return new Offsets(text, this.unit).length;
    }
    return this.unit === 'bytes' ? Buffer.byteLength(text) : text.length;
  }
}
