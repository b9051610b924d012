import { SEPARATOR, simpleFolds, UNUSUAL } from '../text/foldTable';
import { hashUnit, hashUnits } from '../util/hash';
import type { Span } from '../text/span';
import { WordReader } from '../text/words';

/** How many code units are copied at a time. */
export const PIECE_UNITS = 4096;
/** The piece of text that is being read. V8 reads a buffer a quarter faster than a string. */
const pieceBytes = Buffer.alloc(2 * PIECE_UNITS);
const pieceView = new DataView(pieceBytes.buffer, pieceBytes.byteOffset, pieceBytes.length);

/**
 * The words that a `WordReader` finds, many at a time, with a hash in the place of each folded word.
 *
 * A processor cannot guess where a word ends, and a wrong guess costs as much as the whole word. So
 * the loop here has no branch on that: it writes down every character as an edge of a word, and
 * moves on to the next place in the list only if it was one.
 */
export class WordBatch {
  count = 0;
  /** Word `i` starts at edge `2 * i` and ends at the next. */
  private edges: Int32Array;
  /** At each edge, the hash of the word that ends there. */
  private hashes: Int32Array;

  constructor(capacity: number) {
    this.edges = new Int32Array(2 * capacity);
    this.hashes = new Int32Array(2 * capacity);
  }

  get capacity(): number {
    return this.edges.length >> 1;
  }

  startOf(word: number): number {
    return this.edges[2 * word];
  }

  endOf(word: number): number {
    return this.edges[2 * word + 1];
  }

  hashOf(word: number): number {
    return this.hashes[2 * word + 1];
  }

  /** Takes the first words of a stretch of text, as many as there is room for. */
  read(text: string, from: number, to: number): void {
    this.count = 0;
    while (from < to && this.count < this.capacity) {
      const piece = { start: from, end: Math.min(from + PIECE_UNITS, to) };
      pieceBytes.write(text.slice(piece.start, piece.end), 'utf16le');
      while (from < piece.end && this.count < this.capacity) {
        from = this.addSimpleWords(piece, from, to);
        if (from < piece.end && this.count < this.capacity) {
          from = this.addAnyWord(text, from, to);
        }
      }
    }
  }

  /** Takes all words of a label or a phrase, and grows if it must. */
  readAll(text: string): void {
    this.read(text, 0, text.length);
    while (this.count === this.capacity) {
      this.edges = new Int32Array(2 * this.edges.length);
      this.hashes = new Int32Array(this.edges.length);
      this.read(text, 0, text.length);
    }
  }

  /** Stops before a word that has an unusual character or may go on after the piece, and says where. */
  private addSimpleWords({ start, end }: Span, from: number, to: number): number {
    const { edges, hashes } = this;
    const lastEdge = edges.length;
    const folds = simpleFolds;
    const units = pieceView;
    let edge = 2 * this.count;
    let hash = 0;
    let index = from;
    for (; index < end && edge < lastEdge; index++) {
      const folded = folds[units.getUint16(2 * (index - start), true)];
      if (folded === UNUSUAL) {
        break;
      }
      // All bits set for a letter, and none for a separator.
      const letterMask = (SEPARATOR - folded) >> 31;
      edges[edge] = index;
      hashes[edge] = hash;
      // The number of edges so far is odd within a word.
      edge += (edge ^ letterMask) & 1;
      hash = hashUnit(hash, folded) & letterMask;
    }
    this.count = edge >> 1;
    if ((edge & 1) === 0) {
      return index;
    }
    if (index < to) {
      return edges[edge - 1];
    }
    this.add(edges[edge - 1], to, hash);
    return to;
  }

  private addAnyWord(text: string, from: number, to: number): number {
    const reader = new WordReader(text, from, to);
    if (reader.next()) {
      this.add(reader.start, reader.end, hashUnits(reader.folded()));
    }
    return reader.end;
  }

  private add(start: number, end: number, hash: number): void {
    const edge = 2 * this.count++;
    this.edges[edge] = start;
    this.edges[edge + 1] = end;
    this.hashes[edge + 1] = hash;
  }
}
